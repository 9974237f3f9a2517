/* The stages of a linear step multiplied out into one stencil. That is the same step only where no stage
 * has a boundary to heed: on a periodic line, or if there is one stage. */
#ifndef PDECHECK_SOLVE_MARCH_COMPOSE_H
#define PDECHECK_SOLVE_MARCH_COMPOSE_H

#include "solve/kernel/stencil.h"
#include "solve/march/engine.h"

/* Set the terms of `stencil`, and widen its margin to their reach. False unless the scheme is explicit, of
 * one field along a line, with constant coefficients. One with several stages may have no source. */
bool compose_step(const struct engine *engine, struct stencil *stencil);

#endif
