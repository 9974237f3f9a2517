/* The writers behind report_write(). */
#ifndef PDECHECK_REPORT_FORMATS_H
#define PDECHECK_REPORT_FORMATS_H

#include "base/buffer.h"
#include "study/result.h"

void suite_tap(struct buffer *out, const struct suite_result *suite, bool colour);
void suite_json(struct buffer *out, const struct suite_result *suite);
void suite_junit(struct buffer *out, const struct suite_result *suite);
void suite_markdown(struct buffer *out, const struct suite_result *suite);
void suite_latex(struct buffer *out, const struct suite_result *suite);
void suite_csv(struct buffer *out, const struct suite_result *suite);

#endif
