/* Steps are tried in geometric order until a wave grows, and the limit is then found by bisection.
 *
 * Growth is seen only above round-off, so that a scheme with |G| = 1 + nu^4/8 seems to have a limit too.
 * The two are told apart by how growth sets in. Past a true limit it leaps from nothing by many orders of
 * magnitude. Past a false one it follows the same power of dt as below, where it was merely hidden. */
#include "analysis/fourier/limit.h"

/* The step numbers that are searched; lower ones too, where the first already grows. */
static const double FIRST_NUMBER = 1e-3, LAST_NUMBER = 1e7, LEAST_NUMBER = 1e-18, STRIDE = 3;

/* The bracket's relative width before the test for slow growth, and at the end. */
static const double ROUGH_WIDTH = 0.02, FINAL_WIDTH = 1e-8;
enum { RECHECKS = 3 };

/* Up to the twentieth power of dt, growth stays under SLOW_RISE times round-off at PAST_LIMIT times the
 * step at which it was first seen. */
static const double PAST_LIMIT = 1.25, SLOW_RISE = 200;

struct bracket {
    double safe, growing;
};

static bool grows(struct waves *waves, struct grid grid, double dt)
{
    grid.dt = dt;
    return waves_grow(waves, &grid);
}

static void narrow(struct waves *waves, const struct grid *grid, struct bracket *bracket, double width)
{
    while (bracket->growing > bracket->safe * (1 + width)) {
        double middle = bracket->safe * sqrt(bracket->growing / bracket->safe);
        *(grows(waves, *grid, middle) ? &bracket->growing : &bracket->safe) = middle;
    }
}

static bool sets_in_slowly(struct waves *waves, struct grid grid, double dt)
{
    grid.dt = PAST_LIMIT * dt;
    struct wave wave = waves_worst(waves, &grid);
    return wave_growth(wave) > 0 && wave_growth(wave) < SLOW_RISE * wave.noise;
}

double limit_find(struct waves *waves, const struct grid *grid, double unit)
{
    struct bracket bracket = {FIRST_NUMBER * unit, FIRST_NUMBER * unit};
    while (!grows(waves, *grid, bracket.growing)) {
        if (bracket.growing > LAST_NUMBER * unit)
            return INFINITY;
        bracket = (struct bracket){bracket.growing, STRIDE * bracket.growing};
    }
    while (bracket.safe == bracket.growing) {
        if (bracket.safe < LEAST_NUMBER * unit)
            return 0;
        bracket.safe /= STRIDE;
        if (grows(waves, *grid, bracket.safe))
            bracket.growing = bracket.safe;
    }
    narrow(waves, grid, &bracket, ROUGH_WIDTH);
    if (sets_in_slowly(waves, *grid, bracket.growing))
        return 0;
    narrow(waves, grid, &bracket, FINAL_WIDTH);
    /* A step that passed before the critical wave was known may fail now. */
    for (int again = 0; again < RECHECKS && grows(waves, *grid, bracket.safe); again++) {
        bracket = (struct bracket){bracket.safe / (1 + ROUGH_WIDTH), bracket.safe};
        narrow(waves, grid, &bracket, FINAL_WIDTH);
    }
    return bracket.growing;
}
