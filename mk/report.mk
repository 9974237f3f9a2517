# The report's style sheet is compiled into the program.

$(BUILD)/style_sheet.c: src/report/write/style.css
	@mkdir -p $(@D)
	{ echo '#include "report/write/style.h"'; echo 'const unsigned char style_sheet[] = {'; \
	  od -An -v -tu1 $< | sed 's/[0-9][0-9]*/&,/g'; echo '0};'; } > $@

$(BUILD)/style_sheet.o: $(BUILD)/style_sheet.c | $(AFTER_SETUP)
	$(COMPILE) -c $< -o $@

$(BUILD)/core.a: $(BUILD)/style_sheet.o
