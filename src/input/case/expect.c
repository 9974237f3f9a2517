/* `expect`. A claim that could never be checked, or never fail, is refused. */
#include <math.h>

#include "input/case/keys.h"

static const double DEFAULT_ORDER_TOLERANCE = 0.1;

static bool read_number(struct loader *loader, const struct node *mapping, const char *key, double *value)
{
    const struct node *node = node_get(mapping, key);
    if (!node)
        return true;
    return load_number(loader, node, arena_printf(loader->arena, "`%s`", key), value) &&
           (*value >= 0 || fail(loader->error, node->place, "`%s` is negative: give a size", key));
}

/* An empty value would turn its check off without a word. */
static bool check_keys(struct loader *loader, const struct node *node, const char *what,
                       const char *const *keys, size_t count)
{
    if (!node_check_keys(loader->arena, node, what, keys, count, loader->error))
        return false;
    for (size_t i = 0; i < node->count; i++)
        if (node->items[i]->kind == NODE_NULL)
            return fail(loader->error, node->keys[i]->place,
                        "`%s` has no value: give it one, or remove the key", node->keys[i]->text);
    return true;
}

static bool read_order_range(struct loader *loader, const struct node *node)
{
    static const char *const keys[] = {"min", "max"};
    struct expectation *expect = &loader->c->expect;
    if (!check_keys(loader, node, "`order`", keys, COUNT(keys)) ||
        !read_number(loader, node, "min", &expect->order_min) ||
        !read_number(loader, node, "max", &expect->order_max))
        return false;
    return (node->count > 0 && expect->order_min <= expect->order_max) ||
           fail(loader->error, node->place, "this range is empty: write it as {min: 1.8, max: 2.2}");
}

static bool read_order(struct loader *loader, const struct node *mapping)
{
    struct expectation *expect = &loader->c->expect;
    const struct node *node = node_get(mapping, "order");
    if (!read_number(loader, mapping, "tolerance", &expect->tolerance))
        return false;
    expect->has_order = node != NULL;
    if (!node)
        return true;
    if (node->kind == NODE_MAPPING)
        return read_order_range(loader, node);
    if (!load_number(loader, node, "`order`", &expect->order))
        return false;
    expect->order_min = expect->order - expect->tolerance;
    expect->order_max = expect->order + expect->tolerance;
    return expect->order > 0 ||
           fail(loader->error, node->place,
                "an order is positive: for an error that does not fall, expect an `outcome`");
}

static bool read_norms(struct loader *loader, const struct node *node)
{
    struct expectation *expect = &loader->c->expect;
    expect->norm[NORM_L2] = node_length(node) == 0;
    for (size_t i = 0; i < node_length(node); i++) {
        int norm =
            node_choice(loader->arena, node_item(node, i), "`norm`", norm_names, NORM_COUNT, loader->error);
        if (norm < 0)
            return false;
        expect->norm[norm] = true;
    }
    return true;
}

static bool read_outcome(struct loader *loader, const struct node *node)
{
    if (!node)
        return true;
    int outcome =
        node_choice(loader->arena, node, "`outcome`", outcome_names, OUTCOME_OSCILLATES, loader->error);
    loader->c->expect.has_outcome = true;
    loader->c->expect.outcome = outcome < 0 ? OUTCOME_INCONCLUSIVE : (enum outcome)outcome;
    return outcome >= 0;
}

static bool read_claims(struct loader *loader, const struct node *mapping)
{
    struct expectation *expect = &loader->c->expect;
    const struct {
        const char *key;
        enum answer *answer;
    } claims[] = {{"consistent", &expect->consistent},
                  {"stable", &expect->stable},
                  {"conserves", &expect->conserves},
                  {"bounded", &expect->bounded},
                  {"tvd", &expect->tvd}};
    for (size_t i = 0; i < COUNT(claims); i++) {
        const struct node *node = node_get(mapping, claims[i].key);
        bool flag;
        if (!node)
            continue;
        if (!node_flag(node, arena_printf(loader->arena, "`%s`", claims[i].key), &flag, loader->error))
            return false;
        if (node_get(loader->root, "solver"))
            return fail(
                loader->error, node_key_place(mapping, claims[i].key),
                "`%s` is judged from a scheme's text and steps, and a solver shows neither: remove it",
                claims[i].key);
        *claims[i].answer = answer_of(flag);
        expect->has_check = true;
    }
    return true;
}

/* `skip: false` is no reason to skip. */
static bool read_directive(struct loader *loader, const struct node *node, const char *what,
                           const char **reason)
{
    struct error no_flag;
    bool flag;
    if (!node)
        return true;
    if (node_flag(node, what, &flag, &no_flag)) {
        *reason = flag ? "no reason given" : NULL;
        return true;
    }
    *reason = node_text(node, what, loader->error);
    return *reason && (**reason || fail(loader->error, node->place, "%s is empty: give the reason", what));
}

bool load_expect(struct loader *loader)
{
    static const char *const keys[] = {"order",  "tolerance", "norm",      "outcome", "consistent",
                                       "stable", "error",     "conserves", "bounded", "tvd",
                                       "values", "todo",      "skip"};
    struct expectation *expect = &loader->c->expect;
    const struct node *node = node_get(loader->root, "expect");
    *expect = (struct expectation){.order = NAN,
                                   .tolerance = DEFAULT_ORDER_TOLERANCE,
                                   .order_min = -INFINITY,
                                   .order_max = INFINITY,
                                   .error = NAN,
                                   .place = node ? node->place : loader->root->place};
    bool ok = (!node || check_keys(loader, node, "`expect`", keys, COUNT(keys))) &&
              read_order(loader, node) && read_norms(loader, node_get(node, "norm")) &&
              read_outcome(loader, node_get(node, "outcome")) && read_claims(loader, node) &&
              read_number(loader, node, "error", &expect->error) &&
              load_values(loader, node_get(node, "values")) &&
              read_directive(loader, node_get(node, "todo"), "`todo`", &expect->todo) &&
              read_directive(loader, node_get(node, "skip"), "`skip`", &expect->skip);
    expect->has_check |=
        expect->has_order || expect->has_outcome || !isnan(expect->error) || expect->value_count > 0;
    return ok;
}
