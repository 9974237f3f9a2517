/* Conservation, bounds and total variation, watched over every step. docs/boundaries.md defines them. */
#ifndef PDECHECK_SOLVE_MARCH_WATCH_H
#define PDECHECK_SOLVE_MARCH_WATCH_H

#include "solve/march/engine.h"

struct watch;

/* From the engine's level n. The three properties of `solution` are kept up to date. */
struct watch *watch_open(struct engine *engine, struct solution *solution);

/* Level n+1 has been made: by the engine's own stages, or as data, or neither (by a starting scheme). */
void watch_step(struct watch *watch, bool by_stages, bool as_data);

/* The same properties of a steady solution. */
void watch_steady(struct engine *engine, struct solution *solution);

#endif
