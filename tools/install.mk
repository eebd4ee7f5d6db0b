# make install, make uninstall and make deb; and the linters of Python.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
GENERATED = $(BUILD)/model.schema.json $(BUILD)/funis.1 $(BUILD)/funis.bash
PYTHON_FILES = $(wildcard docs/examples/*.py tests/manual/*.py) tests/check_schema.py
INSTALL_SETTINGS = BUILD="$(BUILD)" LIBRARIES="$(LIBRARIES)"

SOURCES += $(wildcard docs/examples/*.c)

.PHONY: install uninstall deb lint-python

# Made with the program, so that installing as root leaves no file of root's in the build.
programs: $(GENERATED)

$(BUILD)/tools/manual_page $(BUILD)/tools/bash_completion: $(call object,src/cli/commands.c)

$(BUILD)/model.schema.json: $(BUILD)/tools/model_schema
$(BUILD)/funis.1: $(BUILD)/tools/manual_page
$(BUILD)/funis.bash: $(BUILD)/tools/bash_completion
$(GENERATED):
	@$< >$@.part
	@mv $@.part $@

install: all
install uninstall:
	@$(INSTALL_SETTINGS) DESTDIR="$(DESTDIR)" PREFIX="$(PREFIX)" LIBDIR="$(LIBDIR)" tools/install.sh $@

deb: all
	@tools/setup.sh deb
	@$(INSTALL_SETTINGS) CC="$(CC)" ON_DEMAND="$(ON_DEMAND)" tools/make-deb.sh

lint: lint-python

lint-python:
	@tools/setup.sh lint
	flake8 --max-line-length 100 $(PYTHON_FILES)
	mypy --strict --cache-dir $(BUILD)/mypy $(PYTHON_FILES)
