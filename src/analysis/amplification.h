/* The amplification factor as a formula. */
#ifndef PDECHECK_ANALYSIS_AMPLIFICATION_H
#define PDECHECK_ANALYSIS_AMPLIFICATION_H

#include "analysis/analysis.h"
#include "analysis/fourier/frozen.h"

/* Sets `amplification` and `space_symbol`, unless they would be long. */
void describe_amplification(struct arena *arena, const struct linearisation *linear,
                            struct stability *stability);

#endif
