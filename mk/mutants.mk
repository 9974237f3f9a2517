# make mutants      run the seeded faults of tests/mutants, and count the verdicts and the causes

MUTANT_SOLVERS = $(patsubst tests/mutants/%.c,$(BUILD)/mutants/%,$(wildcard tests/mutants/*.c))

.PHONY: mutants

$(BUILD)/mutants/%: tests/mutants/%.c tests/mutants/fault.h | $(AFTER_SETUP)
	@mkdir -p $(@D)
	$(CC) $(LANGUAGE) $(WARNINGS) -O2 $< -lm -o $@

mutants: $(BUILD)/pdecheck $(MUTANT_SOLVERS)
	perl tests/mutants/measure.pl $(BUILD)

test: $(MUTANT_SOLVERS)
