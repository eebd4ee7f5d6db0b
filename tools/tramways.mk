# make robustness-tramways, a part of make robustness: tramways drawn at random.

TRAMWAYS ?= 100

.PHONY: robustness-tramways
slow-programs: $(BUILD)/tests/tramway_survey
robustness: robustness-tramways

robustness-tramways: setup
	@$(SUBMAKE) $(BUILD)/tests/tramway_survey
	@OPENBLAS_NUM_THREADS=1 $(BUILD)/tests/tramway_survey 0 $(TRAMWAYS)
