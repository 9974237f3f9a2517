/* A formula as a person would write it: like terms collected, powers merged, common factors taken out.
 * The value is kept to round-off wherever the formula has one; x/x becomes 1. */
#ifndef PDECHECK_FORMULA_TIDY_H
#define PDECHECK_FORMULA_TIDY_H

#include "formula/expr.h"

/* Parameters are left as they are, like names. The work grows with e->size. */
const struct expr *expr_tidy(struct arena *arena, const struct expr *e);

#endif
