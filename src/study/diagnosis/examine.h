/* The examinations. Each adds its findings, and says whether it added any. Those that make extra runs find
 * less where none are allowed. diagnose.c gives their order. */
#ifndef PDECHECK_STUDY_DIAGNOSIS_EXAMINE_H
#define PDECHECK_STUDY_DIAGNOSIS_EXAMINE_H

#include "study/diagnosis/formulas.h"

/* soundness.c */
bool examine_stability(struct enquiry *q);
bool examine_consistency(struct enquiry *q);
bool examine_limit(struct enquiry *q); /* of an error that stalls for no other reason */

/* reference.c */
bool examine_reference(struct enquiry *q);

/* layout.c */
bool examine_transposed(struct enquiry *q);
void note_unread_columns(struct enquiry *q);

/* precision.c */
bool examine_floor(struct enquiry *q);
bool examine_arithmetic(struct enquiry *q);
bool examine_norm_scaling(struct enquiry *q);

/* iteration.c */
bool examine_iteration(struct enquiry *q);     /* of a scheme */
bool examine_stopping_test(struct enquiry *q); /* of a solver */

/* roughness.c */
void measure_roughness(struct enquiry *q);
bool roughness_caps_order(const struct enquiry *q); /* surely, whatever else is wrong */
bool examine_roughness(struct enquiry *q);

/* conservation.c */
bool examine_drift(struct enquiry *q);
bool examine_shock_speed(struct enquiry *q);
bool examine_leak(struct enquiry *q);

/* ringing.c */
bool examine_ringing(struct enquiry *q);

/* resolution.c */
bool is_unresolved(const struct enquiry *q); /* the level before the finest has too few points for `exact` */
bool examine_resolution(struct enquiry *q);

/* timing.c */
void measure_halving(struct enquiry *q);
bool time_error_lasts(
    const struct enquiry *q); /* it does not fall although dt does, or grows although dt stays */
bool examine_time_order(struct enquiry *q);
bool examine_predicted_time_order(struct enquiry *q); /* by the analysis alone */

/* start.c */
#define BETTER_START "make the first steps with a method that is at most one order below the main one"
bool examine_given_start(struct enquiry *q); /* of a scheme, by starting it in another way */
bool examine_first_steps(struct enquiry *q); /* of a time error, by a short run */

/* data_time.c */
bool examine_boundary_time(struct enquiry *q);
bool examine_source_time(struct enquiry *q); /* of a time error */

/* final_time.c */
bool examine_final_time(struct enquiry *q);

/* averages.c */
bool examine_averages(struct enquiry *q);

/* walls.c */
bool examine_walls(struct enquiry *q);

/* closure.c: a closure's error goes like dx^order times a derivative across the side. The order is infinite
 * where there is no such closure. */
struct closure_error {
    int derivative;
    double order;
};

struct closure_error closure_error_of(const struct enquiry *q, size_t field, int side);

/* weak.c */
bool examine_weakness(struct enquiry *q);

/* open_causes.c */
void note_open_causes(struct enquiry *q);
bool note_spectral(struct enquiry *q);

/* doubts.c */
void note_doubts(struct enquiry *q); /* about a solver's pass */

/* Level `level` run for `steps` steps of dt only. False also where the solver took no notice. */
bool rerun_briefly(struct enquiry *q, size_t level, double dt, long steps, struct level_result *brief);

/* The order at which the last three usable levels approach each other: infinite if they agree to round-off,
 * and NaN if there are not three. */
double order_among_levels(const struct enquiry *q);

#endif
