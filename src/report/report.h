/* Writers for the results of `run`. They read results and compute nothing. */
#ifndef PDECHECK_REPORT_REPORT_H
#define PDECHECK_REPORT_REPORT_H

#include "base/buffer.h"
#include "report/write/format.h"
#include "study/result.h"

/* Any format but FORMAT_TEXT. `colour` is for TAP on a terminal. A result without levels, as `analyze`
 * makes, has no "levels" in JSON. */
void report_write(struct buffer *out, const struct suite_result *suite, enum format format, bool colour);

/* The reasons of the failures, for standard error: all that plain prove shows. Empty if there are none. */
void report_failures(struct buffer *out, const struct suite_result *suite);

/* Write index.html and the plots, each with its data and script. *warning is set, or NULL: it tells of
 * plots that are missing because gnuplot is. */
bool report_folder(struct arena *arena, const char *folder, const struct suite_result *suite,
                   const struct budget *budget, const char **warning, struct error *error);

#endif
