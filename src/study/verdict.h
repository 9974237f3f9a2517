/* The verdict on consistency and stability: what the analysis derives, joined with what the probes measure.
 * The probes' readings are kept in those levels of the result, if it has any, that they were made on. */
#ifndef PDECHECK_STUDY_VERDICT_H
#define PDECHECK_STUDY_VERDICT_H

#include "study/study.h"

/* Both need result->analysis. A probe that does not fit the case leaves its answer unknown, so they are
 * false only for an interruption and the like. */
bool verdict_on_consistency(struct arena *arena, const struct study_options *options,
                            struct case_result *result, struct error *error);

/* It looks harder where result->outcome says that the errors diverge. */
bool verdict_on_stability(struct arena *arena, const struct study_options *options,
                          struct case_result *result, struct error *error);

/* Whether a formula given as `exact` satisfies the equation, at a few points of the domain. Unknown for other
 * kinds of solution. */
enum answer exact_solves_equation(struct arena *arena, const struct study_case *c);

#endif
