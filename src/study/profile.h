#ifndef PDECHECK_STUDY_PROFILE_H
#define PDECHECK_STUDY_PROFILE_H

#include "study/result.h"

/* Fill in result->profile, while the levels hold their values. It stays empty if none has finite ones. */
void profile_sample(struct arena *arena, struct case_result *result);

#endif
