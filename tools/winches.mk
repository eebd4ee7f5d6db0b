# make robustness-winches, a part of make robustness: winches drawn at random.

WINCHES ?= 80

.PHONY: robustness-winches
slow-programs: $(BUILD)/tests/winch_survey
robustness: robustness-winches

robustness-winches: setup
	@$(SUBMAKE) $(BUILD)/tests/winch_survey
	@OPENBLAS_NUM_THREADS=1 $(BUILD)/tests/winch_survey 0 $(WINCHES)
