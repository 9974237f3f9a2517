/* The search for the wave that grows most, over all wave numbers and all freezings of a scheme. */
#ifndef PDECHECK_ANALYSIS_FOURIER_WAVES_H
#define PDECHECK_ANALYSIS_FOURIER_WAVES_H

#include "analysis/fourier/step.h"

struct wave {
    size_t freezing;
    double b[2];
    double modulus;    /* of the largest root; NaN if there are no roots */
    double noise;      /* how far that may be wrong */
    double least_real; /* part of any root */
};

/* Positive only if the wave surely grows. */
static inline double wave_growth(struct wave wave)
{
    return wave.modulus - 1 - wave.noise;
}

struct waves {
    const struct study_case *c;
    struct step *step;
    struct frozen **freezings;
    size_t count;
    /* The last wave that was seen to grow. Near a limit only a narrow band grows, which a lattice would
     * miss, so each search tries this one too. */
    struct wave suspect;
};

/* False if a weight is not finite on that grid. */
bool waves_set_grid(struct waves *waves, const struct grid *grid);

/* On the grid last set. */
struct wave waves_try(struct waves *waves, size_t freezing, double bx, double by);

/* Wave numbers that cover [0, pi], or the half plane, and hold the simple fractions of pi. */
size_t waves_lattice_size(const struct waves *waves);
void waves_lattice_point(const struct waves *waves, size_t i, double b[2]);

/* The wave that grows most. Its least_real is that of all the waves. */
struct wave waves_worst(struct waves *waves, const struct grid *grid);

/* Whether any grows: quicker. */
bool waves_grow(struct waves *waves, const struct grid *grid);

#endif
