/* The step number, for an equation whose short waves are known. */
#ifndef PDECHECK_ANALYSIS_STEP_NUMBER_H
#define PDECHECK_ANALYSIS_STEP_NUMBER_H

#include "analysis/fourier/rates.h"

/* "r", "nu" or NULL. */
const char *step_name_of(struct short_waves waves);

/* The dt at which the number is 1, whether it has a name or not. NaN if the waves are not known. */
double step_unit(struct short_waves waves, double dx);

#endif
