/* The indices of name[n+1/2,i,j-1]. */
#ifndef PDECHECK_INPUT_SCHEME_INDEX_H
#define PDECHECK_INPUT_SCHEME_INDEX_H

#include "input/case/names.h"

struct index {
    bool timed;   /* it has a time level */
    int axes;     /* how many space indices it has */
    double time;  /* from n */
    double at[2]; /* from i and j */
};

bool index_read(struct loader *loader, const struct expr *indexed, struct index *index);

/* Whether `a` is a whole number of points from `b`; and if so how many. */
bool index_offset(struct index a, struct index b, int offset[2]);

/* How the indices go in this case: "[n,i,j]". */
const char *index_pattern(const struct loader *loader, bool timed);

#endif
