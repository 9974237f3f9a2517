# make baseline     store the errors of cases/ in reference/cases.baseline, after a change that is meant

.PHONY: baseline

baseline: $(BUILD)/pdecheck
	$(BUILD)/pdecheck run cases -j $(JOBS) --baseline reference/cases.baseline --update-baseline > /dev/null
