/* The user's own program, in place of a scheme. */
#ifndef PDECHECK_MODEL_SOLVER_H
#define PDECHECK_MODEL_SOLVER_H

#include "base/error.h"

struct solver {
    const char **words; /* the command, placeholders unfilled; none where a callback does the solving */
    size_t word_count;
    const char *folder; /* of the case file */
    struct place place;
};

#endif
