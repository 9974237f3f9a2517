# make figures      draw again the figure that the README shows

.PHONY: figures

figures: $(BUILD)/pdecheck
	$(BUILD)/pdecheck run cases/heat/dufort-frankel.yaml --report $(BUILD)/figures > /dev/null
	@mkdir -p reports/figures
	cp $(BUILD)/figures/plots/heat-dufort-frankel-errors.svg reports/figures/dufort-frankel.svg
