/* Series and ratios -> formulas for people. */
#ifndef PDECHECK_ANALYSIS_TAYLOR_SHOW_H
#define PDECHECK_ANALYSIS_TAYLOR_SHOW_H

#include "analysis/taylor/expand.h"

const struct expr *show_name(struct arena *arena, const char *name);

/* "u_xx" */
const char *show_jet(struct arena *arena, const struct ring *ring, struct jet jet);

/* sum + coefficient * factor, with a minus sign where it belongs. `sum` and `factor` may be NULL. */
const struct expr *show_add(struct ring *ring, const struct expr *sum, const struct ratio *coefficient,
                            const struct expr *factor);

/* sum + a, without the terms that the case's numbers make zero. NULL for nothing. */
const struct expr *show_series(struct expander *x, const struct expr *sum, struct jets a);

/* Puts the case's step numbers in place of dt: nu for c dt/dx. */
struct step_names {
    struct step_name {
        int symbol;
        const struct ratio *value;
    } items[MAX_SYMBOLS];
    size_t count;
};

struct step_names step_names_find(struct expander *x);
const struct ratio *step_names_apply(struct ring *ring, const struct step_names *names,
                                     const struct ratio *a);

/* A copy that outlives the ring, with plain names and decimals of six digits; 0 for NULL. */
const struct expr *show_keep(struct arena *arena, const struct expr *e);
const struct statement *show_statement(struct arena *arena, const struct expr *left,
                                       const struct expr *right);

#endif
