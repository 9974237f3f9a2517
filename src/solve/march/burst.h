/* Many steps at a time, where the scheme is a constant stencil along a line, for each field. */
#ifndef PDECHECK_SOLVE_MARCH_BURST_H
#define PDECHECK_SOLVE_MARCH_BURST_H

#include "solve/march/engine.h"

/* Take some steps, `most` at most. False, with nothing done, if that is not possible or would not pay. */
bool burst_advance(struct engine *engine, long most);

#endif
