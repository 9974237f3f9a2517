/* Von Neumann's analysis and dispersion: what a frozen scheme does to each wave. */
#ifndef PDECHECK_ANALYSIS_FOURIER_FOURIER_H
#define PDECHECK_ANALYSIS_FOURIER_FOURIER_H

#include "analysis/analysis.h"
#include "analysis/fourier/extremes.h"
#include "analysis/fourier/waves.h"

struct fourier {
    struct arena *results;
    const struct study_case *c;
    const struct grid *grid; /* the finest */
    struct rates *rates;     /* frozen at the first of the extremes */
    struct extremes extremes;
    const struct linearisation *linear;
    double unit; /* the dt at which the step number is 1; the case's own dt where there is no number */
    bool limited;
    struct waves waves; /* a limiter is on in the first freezing */
    struct waves rough; /* with the limiter off; the same, without one */
};

/* For a case that marches. NULL, with the reason, if its scheme cannot be frozen. */
struct fourier *fourier_open(struct arena *results, struct arena *scratch, const struct study_case *c,
                             const char **reason);

void fourier_stability(struct fourier *f, struct stability *stability);
void fourier_dispersion(struct fourier *f, struct dispersion *dispersion);

/* The waves and the map. The stability must be known. */
void fourier_curves(struct fourier *f, struct analysis *analysis);

#endif
