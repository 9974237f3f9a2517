#include "analysis/state.h"

#include <math.h>
#include <string.h>

#include "formula/transform.h"
#include "formula/value.h"

const struct grid *finest_grid(const struct study_case *c)
{
    return &c->refine.levels[c->refine.count - 1];
}

static const struct expr *initial_data(const struct study_case *c, size_t field)
{
    return c->initial ? c->initial[field] : NULL;
}

/* A series is slow to sum at the start time, so initial data are preferred to it. */
static const struct expr *exact_formula(const struct study_case *c, size_t field)
{
    const struct expr *exact = c->exact_kind == EXACT_FORMULA ? c->exact[field] : NULL;
    return exact && exact->uses & USES_SUM && initial_data(c, field) ? NULL : exact;
}

static const struct expr *wall_data(const struct study_case *c, int side, size_t field)
{
    const struct condition *condition = c->boundary[side] ? &c->boundary[side][field] : NULL;
    return condition && condition->kind == BOUNDARY_DIRICHLET ? condition->g : NULL;
}

static double field_value(const struct study_case *c, size_t field, const double share[AXIS_COUNT],
                          const double at[VARIABLE_COUNT])
{
    if (exact_formula(c, field))
        return expr_value(exact_formula(c, field), at);
    for (int side = 0; side < 2 * c->domain.dimension; side++)
        if (share[side / 2] == side % 2 && wall_data(c, side, field))
            return expr_value(wall_data(c, side, field), at);
    if (!initial_data(c, field))
        return 1;
    double start[VARIABLE_COUNT];
    memcpy(start, at, sizeof start);
    start[VAR_T] = c->domain.axis[VAR_T].from;
    return expr_value(initial_data(c, field), start);
}

struct state state_at(const struct study_case *c, const struct grid *grid, const double share[AXIS_COUNT])
{
    struct state state = {0};
    grid_variables(grid, state.at);
    for (int axis = 0; axis < AXIS_COUNT; axis++)
        if (axis == VAR_T ? !c->domain.steady : axis < c->domain.dimension)
            state.at[axis] = c->domain.axis[axis].from + share[axis] * interval_length(c->domain.axis[axis]);
    bool matters = !c->equation.linear || (c->scheme && !c->scheme->linear);
    for (size_t field = 0; field < c->equation.field_count; field++)
        state.field[field] = matters ? field_value(c, field, share, state.at) : 1;
    return state;
}

unsigned state_field_uses(const struct study_case *c)
{
    unsigned uses = 0;
    for (size_t field = 0; field < c->equation.field_count; field++) {
        const struct expr *data = exact_formula(c, field) ? exact_formula(c, field) : initial_data(c, field);
        uses |= data ? data->uses : 0;
        for (int side = 0; side < 2 * c->domain.dimension; side++)
            if (wall_data(c, side, field))
                uses |= wall_data(c, side, field)->uses | USES(side / 2);
    }
    return uses;
}

static long double field_leaf(void *context, const struct expr *leaf)
{
    const double *field = context;
    for (int axis = 0; axis < AXIS_COUNT; axis++)
        if (leaf->order[axis])
            return 0;
    return field[leaf->id];
}

double state_value(const struct state *state, const struct expr *e)
{
    if (!(e->uses & USES_FIELD))
        return expr_value(e, state->at);
    struct state copy = *state;
    long double at[VARIABLE_COUNT];
    for (int v = 0; v < VARIABLE_COUNT; v++)
        at[v] = state->at[v];
    return (double)expr_value_extended(e, at, field_leaf, copy.field);
}

enum { AS_SOURCE = 1, AS_COEFFICIENT = 2 };

/* The roles in which a parameter occurs in `e`; `role` is that of what stands in e's place. */
static unsigned roles(const struct expr *e, const char *name, unsigned role)
{
    if (!(e->uses & USES_PARAMETER))
        return 0;
    if (e->kind == EXPR_PARAMETER && strcmp(e->name, name) == 0)
        return role;
    bool adds = e->kind == EXPR_ADD || e->kind == EXPR_SUBTRACT || !(e->uses & USES_FIELD);
    unsigned found = 0;
    for (int i = 0; i < e->count; i++)
        found |= roles(e->arg[i], name, adds || e->arg[i]->uses & USES_FIELD ? role : AS_COEFFICIENT);
    return found;
}

bool is_source(const struct study_case *c, const struct expr *parameter)
{
    if (!(parameter->uses & USES_POSITION))
        return false;
    unsigned found = 0;
    for (size_t field = 0; field < c->equation.field_count; field++)
        found |= roles(c->equation.residual[field], parameter->name, AS_SOURCE);
    return found == AS_SOURCE;
}
