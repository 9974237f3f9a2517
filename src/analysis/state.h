/* The places at which a case's coefficients and fields are looked at. */
#ifndef PDECHECK_ANALYSIS_STATE_H
#define PDECHECK_ANALYSIS_STATE_H

#include "base/limits.h"
#include "model/case.h"

/* One point of the domain on one grid, with the values that the fields have there. */
struct state {
    double at[VARIABLE_COUNT];
    double field[MAX_FIELDS];
};

const struct grid *finest_grid(const struct study_case *c);

/* The point that lies share[axis] of the way along each axis. A field comes from the exact solution where
 * that is a formula, else from the boundary or the initial data; it is 1 where the case gives none. */
struct state state_at(const struct study_case *c, const struct grid *grid, const double share[AXIS_COUNT]);

/* What the fields' values depend on, as bits of expr.uses. */
unsigned state_field_uses(const struct study_case *c);

/* The value of a formula there. Derivatives of the fields are zero. */
double state_value(const struct state *state, const struct expr *e);

/* Whether a parameter varies, and enters the equation only in terms that hold no field. */
bool is_source(const struct study_case *c, const struct expr *parameter);

#endif
