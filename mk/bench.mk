# make bench        time whole studies beside hand-written C and Python's packages; see docs/speed.md

PYTHON ?= python3
BY_HAND_FLAGS ?= -O3 -march=native

.PHONY: bench

# GNU C, as compilers default to: it lets them fuse multiplications with additions.
$(BUILD)/by_hand: tests/bench/by_hand.c
	@mkdir -p $(@D)
	$(CC) $(WARNINGS) $(BY_HAND_FLAGS) $< -lm -o $@

bench: $(BUILD)/pdecheck $(BUILD)/by_hand
	$(PYTHON) -B tests/bench/bench.py $^ $(BENCH_FLAGS)
