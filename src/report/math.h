/* Formulas set as mathematics, bound or as typed: alpha is a Greek letter, dx is a capital delta and x,
 * u_xx has a subscript, u[n+1,j] has its level above and its point below, and a quotient is a fraction. */
#ifndef PDECHECK_REPORT_MATH_H
#define PDECHECK_REPORT_MATH_H

#include "base/buffer.h"
#include "formula/expr.h"

/* For math mode, without the dollar signs; it needs no package. */
const char *expr_latex(struct arena *arena, const struct expr *e);
const char *statement_latex(struct arena *arena, const struct statement *statement);

/* <math> elements for HTML: one for each term of a sum, since browsers break lines only between them. */
const char *expr_mathml(struct arena *arena, const struct expr *e);
const char *statement_mathml(struct arena *arena, const struct statement *statement);

#endif
