/* What stands behind the opaque suite of pdecheck.h. */
#ifndef PDECHECK_API_SUITE_H
#define PDECHECK_API_SUITE_H

#include "api/host.h"
#include "input/load.h"
#include "pdecheck.h"
#include "study/study.h"

struct pdecheck_suite {
    struct arena *arena;
    struct host host;
    struct error error;
    struct case_list cases;
    pdecheck_solver *solver;
    void *context;
    bool no_exec;
    struct arena *run_arena; /* holds the results */
    struct suite_result results;
};

/* A struct level_solver's function that calls the solver of the suite given as its context. */
bool callback_level(void *suite, struct arena *arena, const struct study_case *c, const struct grid *grid,
                    size_t index, struct solution *solution, struct error *error);

#endif
