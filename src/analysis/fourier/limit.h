/* The largest dt up to which no wave grows. */
#ifndef PDECHECK_ANALYSIS_FOURIER_LIMIT_H
#define PDECHECK_ANALYSIS_FOURIER_LIMIT_H

#include "analysis/fourier/waves.h"

/* On the cells of `grid`. `unit` is the dt at which the step number is 1. The result is 0 if some wave
 * grows at every dt, however slowly, and infinite if there is no limit. */
double limit_find(struct waves *waves, const struct grid *grid, double unit);

#endif
