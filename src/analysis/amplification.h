/* The amplification factor as a formula. */
#ifndef PDECHECK_ANALYSIS_AMPLIFICATION_H
#define PDECHECK_ANALYSIS_AMPLIFICATION_H

#include "analysis/fourier/frozen.h"

/* G = ..., or a polynomial in G = 0, with b = k dx (b_x and b_y in two dimensions). NULL if it is long. */
const struct statement *amplification_formula(struct arena *arena, const struct linearisation *linear);

#endif
