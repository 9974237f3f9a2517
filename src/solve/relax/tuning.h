/* The parameters with which relaxation converges fastest. `a` has a unit diagonal, and these factors. */
#ifndef PDECHECK_SOLVE_RELAX_TUNING_H
#define PDECHECK_SOLVE_RELAX_TUNING_H

#include "solve/matrix.h"

/* For over-relaxation by points or by lines. */
double best_omega(struct arena *arena, const struct matrix *a, struct factors *factors, bool by_lines);

/* For alternating directions. */
double best_shift(struct arena *arena, const struct matrix *a, struct factors *factors);

#endif
