# make fuzz: libFuzzer on each of our readers in turn, under the sanitizers.

FUZZ_SECONDS ?= 30
FUZZ_CC ?= clang-14
FUZZ_TARGETS ?= $(patsubst tests/fuzz/fuzz_%.c,%,$(wildcard tests/fuzz/fuzz_*.c))
FUZZ_SOURCES = $(wildcard tests/fuzz/*.c)
FUZZ_BUILD = $(BUILD)/fuzz
# Loops over empty arrays add 0 to NULL, which is harmless and which clang alone reports.
FUZZ_LENIENCE = -fno-sanitize=pointer-overflow

SOURCES += $(FUZZ_SOURCES)
HEADERS += $(wildcard tests/fuzz/*.h)

.PHONY: fuzz

# Compiled with the tests, so that they keep up with the code that they call.
test-programs: $(call object,$(FUZZ_SOURCES))

fuzz:
	@tools/setup.sh fuzz
	@$(SUBMAKE) BUILD=$(FUZZ_BUILD) CC="$(FUZZ_CC)" LDFLAGS="$(SANITIZERS) -fsanitize=fuzzer" \
	  CFLAGS="-O1 -g1 -w -DFUNIS_PORTABLE $(SANITIZERS) -fsanitize=fuzzer-no-link $(FUZZ_LENIENCE)" \
	  $(FUZZ_TARGETS:%=$(FUZZ_BUILD)/fuzz_%)
	@tools/fuzz.sh $(FUZZ_BUILD) $(FUZZ_SECONDS) $(FUZZ_TARGETS)

$(BUILD)/fuzz_%: $(BUILD)/objects/tests/fuzz/fuzz_%.o $(call object,tests/fuzz/harness.c) \
  $(LIBRARY_OBJECTS)
	@$(CC) $(LDFLAGS) $^ $(ALL_LIBRARIES) -o $@
