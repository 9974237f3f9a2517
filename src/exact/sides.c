#include "exact/sides.h"

#include "formula/transform.h"

double side_position(const struct domain *domain, int side)
{
    return side % 2 ? domain->axis[side / 2].to : domain->axis[side / 2].from;
}

bool side_holds_value(const struct condition *condition)
{
    return condition->kind == BOUNDARY_DIRICHLET && condition->g;
}

static bool vanishes(const struct exact_problem *p, const struct expr *formula)
{
    double value;
    return exact_constant(p, formula, &value) && value == 0;
}

bool side_is_neumann(const struct exact_problem *p, const struct condition *condition)
{
    return condition->kind == BOUNDARY_ROBIN && vanishes(p, condition->b);
}

bool side_extrapolates(const struct exact_problem *p, int side, size_t field)
{
    const struct condition *condition = &p->c->boundary[side][field];
    return condition->kind == BOUNDARY_OUTFLOW ||
           (side_is_neumann(p, condition) && vanishes(p, side_data(p, side, field)));
}

const struct expr *side_data(const struct exact_problem *p, int side, size_t field)
{
    return expr_substitute(p->arena, expr_expand(p->arena, p->c->boundary[side][field].g),
                           (enum variable)(side / 2),
                           expr_number(p->arena, side_position(&p->c->domain, side)));
}
