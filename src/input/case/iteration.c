/* `iteration`. */
#include "formula/value.h"
#include "input/case/keys.h"

/* Tight enough that, on the grids that relaxation can finish, what is left is far below the grid's error. */
static const double DEFAULT_TOLERANCE = 1e-12;

static bool read_omega(struct loader *loader, const struct node *node)
{
    struct iteration *iteration = &loader->c->iteration;
    iteration->omega = load_formula(loader, node, "iteration.omega", USES_SPACING);
    if (!iteration->omega)
        return false;
    return iteration->omega->uses & USES_SPACING || expr_value(iteration->omega, NULL) > 0 ||
           fail(loader->error, node->place, "omega must be positive: leave it out for the best one");
}

bool load_iteration(struct loader *loader)
{
    static const char *const keys[] = {"method", "omega", "tolerance"};
    struct study_case *c = loader->c;
    const struct node *node = node_get(loader->root, "iteration");
    if (!node)
        return true;
    c->iteration = (struct iteration){.tolerance = DEFAULT_TOLERANCE, .place = node->place};
    if (!c->domain.steady || !c->scheme || !c->scheme->linear)
        return fail(loader->error, node_key_place(loader->root, "iteration"),
                    "`iteration` relaxes a steady, linear scheme, which this case has not: remove it");
    if (node->kind != NODE_SCALAR &&
        !node_check_keys(loader->arena, node, "`iteration`", keys, COUNT(keys), loader->error))
        return false;
    const struct node *method = node->kind == NODE_SCALAR ? node : node_get(node, "method");
    if (!method)
        return fail(loader->error, node->place, "`iteration` has no `method`: add one, such as sor");
    int index = node_choice(loader->arena, method, "iteration.method", iteration_names + 1,
                            ITERATION_METHOD_COUNT - 1, loader->error);
    if (index < 0)
        return false;
    c->iteration.method = (enum iteration_method)(index + 1);

    const struct node *omega = node_get(node, "omega"), *tolerance = node_get(node, "tolerance");
    if (omega && !read_omega(loader, omega))
        return false;
    if (!tolerance)
        return true;
    return load_number(loader, tolerance, "iteration.tolerance", &c->iteration.tolerance) &&
           (c->iteration.tolerance > 0 ||
            fail(loader->error, tolerance->place, "the tolerance must be positive, such as 1e-10"));
}
