/* What follows once a case's levels are solved: predict, observe, judge, and explain. */
#ifndef PDECHECK_STUDY_CONCLUDE_H
#define PDECHECK_STUDY_CONCLUDE_H

#include "study/study.h"

/* The result has its case and its levels, which hold their values. */
bool conclude(struct arena *arena, const struct study_options *options, struct case_result *result,
              struct error *error);

#endif
