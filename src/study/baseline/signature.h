/* Two numbers that change when a case's problem does. Unlike a hash of its text, they ignore how it is spelt
 * and stay the same from one release to the next. docs/baselines.md defines them as part of the format. */
#ifndef PDECHECK_STUDY_BASELINE_SIGNATURE_H
#define PDECHECK_STUDY_BASELINE_SIGNATURE_H

#include "model/case.h"

/* NaN for what cannot be had. */
struct signature {
    double equation, solution;
};

struct signature signature_of(struct arena *arena, const struct study_case *c);

#endif
