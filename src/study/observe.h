/* From solved levels to orders and an outcome. */
#ifndef PDECHECK_STUDY_OBSERVE_H
#define PDECHECK_STUDY_OBSERVE_H

#include "study/study.h"

/* Fill in the series, the orders and the outcome. The verdict is known, and the levels hold their values. */
bool observe(struct arena *arena, const struct study_options *options, struct case_result *result,
             struct error *error);

/* What observe() is made of. */

/* A sequence to be judged, with what tells round-off from a solution that has nothing to show. */
struct sequence {
    struct order_point *points;
    size_t count;
    bool differences;
    double size;              /* of the solution at the end */
    double magnitude;         /* of the data and the solution */
    double resolution;        /* the coarsest printed digit; 0 if there is none */
    double finest_resolution; /* that of the finest level */
};

/* order_classify(), but `exact` only where the arithmetic alone is left. `pair_order` gets the order on each
 * level from those before. */
struct series sequence_judge(struct arena *arena, const struct case_result *result, struct sequence sequence,
                             double *pair_order);

/* Add a series for each number that a program reported. Without fields, they are the levels' errors. */
void readings_observe(struct arena *arena, struct case_result *result);

/* Up to this, an error that a program reported may be round-off, or the rounding of its digits. */
double reading_floor(const struct reading *error);

/* With a constant dt: whether the time error is all that keeps the levels, which converge to each other at
 * `order`, from `exact`. It is measured by running the finest level again with dt/2 and dt/4. *time_error is
 * its l2 norm, or NaN if it is not the reason. */
bool time_error_explains(struct arena *arena, const struct study_options *options,
                         const struct case_result *result, double order, double *time_error,
                         struct error *error);

/* With time refined alone: whether the space error is all that keeps the levels from `exact`, but for
 * `time_error` in l1. It is measured by running the finest level again with half the cells. */
bool space_error_explains(struct arena *arena, const struct study_options *options,
                          const struct case_result *result, double time_error, enum answer *answer,
                          struct error *error);

#endif
