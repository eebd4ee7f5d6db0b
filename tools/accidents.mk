# make robustness-accidents, a part of make robustness: 75 short ropeways, each with an accident.

ACCIDENTS ?= 75

.PHONY: robustness-accidents
slow-programs: $(BUILD)/tests/accident_survey
robustness: robustness-accidents

robustness-accidents: setup
	@$(SUBMAKE) $(BUILD)/tests/accident_survey
	@OPENBLAS_NUM_THREADS=1 $(BUILD)/tests/accident_survey 0 $(ACCIDENTS)
