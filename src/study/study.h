/* Running cases: solve the levels, measure, predict, judge, and explain. */
#ifndef PDECHECK_STUDY_STUDY_H
#define PDECHECK_STUDY_STUDY_H

#include "study/result.h"

/* A solver that is called in place of the case's own. It follows external_level(). */
struct level_solver {
    bool (*solve)(void *context, struct arena *arena, const struct study_case *c, const struct grid *grid,
                  size_t level, struct solution *solution, struct error *error);
    void *context;
};

struct study_options {
    struct budget budget;
    int jobs;
    bool no_exec;        /* refuse cases that start a program */
    bool no_experiments; /* make no extra runs to explain a failure */
    bool round_off;      /* repeat each level in extended precision */
    bool plots;          /* keep what the plots need */
    const char *launcher;
    const struct level_solver *solver; /* or NULL */
};

/* One more level of `c`, by its scheme, its program or the caller's solver: for experiments. */
bool study_solve(struct arena *arena, const struct study_case *c, const struct grid *grid,
                 const struct study_options *options, struct solution *solution, struct error *error);

/* Run one case on this thread. What stops it is left in result->error. */
void study_run(struct arena *arena, const struct study_case *c, const struct study_options *options,
               struct case_result *result);

/* The prediction alone, with the short experiments that it needs: result->analysis and result->verdict. */
void study_predict(struct arena *arena, const struct study_case *c, const struct study_options *options,
                   const struct analysis_options *analysis_options, struct case_result *result);

#endif
