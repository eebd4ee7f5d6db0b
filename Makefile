# make          the program and the library, in build/
# make demo     installs what is missing, builds, and runs the chairlift
# make test     the same set-up, then the tests
# make bench    speed and memory, as ratios; make bench-peers sets MuJoCo and Chrono beside it
# make sanitize, make lint, make test-long, make robustness, make fuzz
# make docs, make format, make clean
# make install, make uninstall, make deb

BUILD ?= build
CFLAGS ?= -O3 -g
JOBS ?= $(shell nproc)

WARNINGS = -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wformat=2 -Wundef -Wvla -Wcast-qual \
  -Wstrict-prototypes -Wmissing-prototypes -Wwrite-strings
INCLUDES = -Iinclude -Isrc -iquote tests -isystem /usr/include/suitesparse -isystem /usr/include/siconos \
  -isystem /usr/include/siconos/numerics -isystem /usr/include/hdf5/serial
# Loops only vectorise if arithmetic may be done for lanes that do not need it.
LANGUAGE = -std=c11 -D_XOPEN_SOURCE=700 -ffp-contract=fast -fno-math-errno -fno-trapping-math
COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) $(INCLUDES) -fPIC -fvisibility=hidden -MMD -MP \
  $(CPPFLAGS) $(CFLAGS)
LIBRARIES = -lcxsparse -lklu -lamd -lcjson -lutf8proc -ldl -lm -pthread
# These are loaded at their first use, by src/base/library.c. Only tests and benchmarks link them.
ON_DEMAND = siconos_numerics fclib hdf5_serial arpack lapacke openblas
soname = $(shell objdump -p "$$($(CC) -print-file-name=lib$(1).so)" | awk '/SONAME/ {print $$2}')
SONAMES = $(foreach name,$(ON_DEMAND),-DSONAME_$(name)='"$(or $(call soname,$(name)),lib$(name).so)"')
ALL_LIBRARIES = -Wl,--as-needed $(ON_DEMAND:%=-l%) $(LIBRARIES)
# The paths that the analyser follows in each function; its default takes minutes.
ANALYSER_BUDGET = -Xclang -analyzer-config -Xclang max-nodes=30000
# For the many programs that are not installed: gold takes a quarter of the time.
QUICK_LINK = $(CC) $(GOLD) $(LDFLAGS)
GOLD := $(if $(shell command -v ld.gold),-fuse-ld=gold)
SANITIZERS = -fsanitize=address,undefined -fno-sanitize-recover=all

sources_in = $(sort $(shell find $(1) -name '*.$(2)'))
object = $(patsubst %.c,$(BUILD)/objects/%.o,$(1))
LIBRARY_OBJECTS := $(call object,$(filter-out src/cli/%,$(call sources_in,src,c)))
PROGRAM_OBJECTS = $(call object,$(wildcard src/cli/*.c))
tests_named = $(sort $(shell find tests -name '$(1).c'))
SUPPORT_OBJECTS = $(call object,$(wildcard tests/support/*.c))
TESTS := $(patsubst %.c,$(BUILD)/%,$(call tests_named,test_*))
LONG_TESTS := $(patsubst %.c,$(BUILD)/%,$(call tests_named,long_*))
BENCHMARKS = $(patsubst %.c,$(BUILD)/%,$(wildcard benchmarks/*.c))
SOURCES := $(call sources_in,src,c) $(call tests_named,test_*) $(call tests_named,long_*) \
  $(wildcard tests/*.c tests/support/*.c benchmarks/*.c benchmarks/support/*.c \
  tools/*.c)
HEADERS := $(call sources_in,src,h) $(wildcard include/*.h tests/support/*.h benchmarks/*/*.h)
SCRIPTS = .ci/run $(wildcard tools/*.sh tests/*.sh tests/manual/stand-ins/*)
SUBMAKE = $(MAKE) --no-print-directory -j$(JOBS)

.PHONY: all programs test-programs slow-programs setup setup-checks demo test test-long sanitize \
  bench docs lint format clean
.SECONDARY:

all: setup
	@$(SUBMAKE) programs

programs: $(BUILD)/funis $(BUILD)/libfunis.a $(BUILD)/libfunis.so
	@:

test-programs: programs $(TESTS) $(BUILD)/tools/key_reference $(BUILD)/tools/combination_table
	@:

# Those that CI builds and does not run.
slow-programs: programs $(LONG_TESTS) $(BENCHMARKS)
	@:

setup:
	@tools/setup.sh

setup-checks:
	@tools/setup.sh checks

demo: all
	$(BUILD)/funis run models/chairlift.json -o $(BUILD)/demo --progress

test: setup-checks
	@$(SUBMAKE) test-programs
	@tools/run-tests.sh $(BUILD) $(TESTS)

test-long: setup
	@$(SUBMAKE) slow-programs
	@tools/run-tests.sh $(BUILD) $(LONG_TESTS)

# The sanitizers make -O2 twice as slow to compile as -O1, which pays only in the code of a step.
# GCC 12's leak checker can crash on the thread-local storage of a library that is loaded late.
sanitize:
	@ASAN_OPTIONS=intercept_tls_get_addr=0 \
	  LSAN_OPTIONS=suppressions=$(CURDIR)/tests/leaks.supp:print_suppressions=0 \
	  $(MAKE) --no-print-directory test BUILD=$(BUILD)/sanitize \
	  CFLAGS="$(CFLAGS) -O1 -DFUNIS_PORTABLE -DFUNIS_CHECK_INVARIANTS $(SANITIZERS)" STEP_FLAGS=-O2 LDFLAGS="$(SANITIZERS)"

$(foreach folder,base kernel,$(BUILD)/objects/src/$(folder)/%.o): \
  COMPILE += $(STEP_FLAGS)

bench: setup
	@$(SUBMAKE) $(BUILD)/funis $(BENCHMARKS)
	@status=0; for benchmark in $(BENCHMARKS); do $$benchmark || status=1; done; exit $$status

docs: $(BUILD)/tools/key_reference $(BUILD)/tools/combination_table
	$< > docs/keys.md
	$(BUILD)/tools/combination_table > docs/combinations.md

lint:
	@tools/setup.sh lint
	@clang-format --dry-run --Werror $(SOURCES) $(HEADERS)
	shellcheck $(SCRIPTS)
	tools/check-layers.sh
	@printf '%s\n' $(SOURCES) | xargs -P$(JOBS) -I{} clang-tidy --quiet {} -- $(LANGUAGE) $(INCLUDES) \
	  $(SONAMES) $(ANALYSER_BUDGET) -fno-caret-diagnostics

format:
	@clang-format -i $(SOURCES) $(HEADERS)

clean:
	rm -rf $(BUILD)

$(BUILD)/objects/%.o: %.c Makefile
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(COMPILE) -c $< -o $@

$(call object,src/base/library.c): COMPILE += $(SONAMES)

# One object with only the public symbols left global, so that ours cannot clash with a program's.
# They are chosen by name, as gcc does not hide a function that it clones for each processor.
$(BUILD)/objects/funis.o: $(LIBRARY_OBJECTS)
	@$(LD) -r $^ -o $@.part
	@objcopy --wildcard --keep-global-symbol='funis_*' $@.part $@
	@rm $@.part

$(BUILD)/libfunis.a: $(BUILD)/objects/funis.o
	@$(AR) rcs $@ $<

$(BUILD)/libfunis.so: $(BUILD)/objects/funis.o
	@$(CC) -shared -Wl,-soname,libfunis.so.0 $(LDFLAGS) $^ $(LIBRARIES) -o $@.0
	@ln -sf libfunis.so.0 $@

$(BUILD)/funis: $(PROGRAM_OBJECTS) $(BUILD)/libfunis.a
	@$(CC) $(LDFLAGS) $^ $(LIBRARIES) -o $@

$(BUILD)/tests/%: $(BUILD)/objects/tests/%.o $(SUPPORT_OBJECTS) $(LIBRARY_OBJECTS)
	@mkdir -p $(@D)
	@$(QUICK_LINK) $(TEST_LINK_FLAGS) $^ $(ALL_LIBRARIES) -lcmocka -o $@

$(BUILD)/tests/api/test_allocation: TEST_LINK_FLAGS = -Wl,--wrap=calloc,--wrap=realloc

$(BUILD)/benchmarks/%: $(BUILD)/objects/benchmarks/%.o \
  $(call object,$(wildcard benchmarks/support/*.c)) $(BUILD)/libfunis.a
	@mkdir -p $(@D)
	@$(QUICK_LINK) $^ $(ALL_LIBRARIES) -o $@

$(BUILD)/tools/%: $(BUILD)/objects/tools/%.o $(LIBRARY_OBJECTS)
	@mkdir -p $(@D)
	@$(QUICK_LINK) $^ $(LIBRARIES) -o $@

include $(wildcard tools/*.mk)

-include $(patsubst %.o,%.d,$(call object,$(SOURCES)))
