/* Weights such as (r, 1 - 2r, r) miss their sum by their rounding, and a million steps make that a drift. */
#ifndef PDECHECK_SOLVE_KERNEL_WEIGHTS_H
#define PDECHECK_SOLVE_KERNEL_WEIGHTS_H

#include <stddef.h>

/* If they sum to 0 or to 1 but for round-off, round them so that they do exactly. */
void weights_balance(double *weight, size_t count);

#endif
