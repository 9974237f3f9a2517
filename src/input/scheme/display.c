#include "input/scheme/display.h"

#include <string.h>

#include "formula/transform.h"
#include "formula/value.h"

struct simplifier {
    struct loader *loader;
    struct statements lines;
};

/* The parameter that a name stands for, if it is the same everywhere; NULL otherwise. */
static const struct expr *uniform_parameter(const struct simplifier *s, const struct expr *name)
{
    for (size_t k = 0; k < s->lines.count; k++)
        if (s->lines.items[k].left->kind == EXPR_INDEXED &&
            strcmp(s->lines.items[k].left->name, name->name) == 0)
            return NULL;
    struct definition *definition = parameter_find(s->loader, name->name);
    const struct expr *e = definition ? parameter_use(s->loader, definition, name->place) : NULL;
    return e && !(e->uses & USES_POSITION) ? e : NULL;
}

static const struct expr *value_rule(void *context, const struct expr *node)
{
    if (node->kind != EXPR_NAME && node->kind != EXPR_INDEXED)
        return NULL;
    const struct expr *parameter = uniform_parameter(context, node);
    return parameter ? parameter : node;
}

static const struct expr *display_rule(void *context, const struct expr *node)
{
    struct simplifier *s = context;
    struct arena *arena = s->loader->arena;
    if (node->kind == EXPR_IF) {
        const struct expr *condition = expr_rewrite(arena, node->arg[0], USES_NAME, value_rule, s);
        if (!(condition->uses & USES_ANY_INPUT))
            return expr_rewrite(arena, node->arg[expr_value(condition, NULL) != 0 ? 1 : 2], USES_NAME,
                                display_rule, s);
    }
    const struct expr *e = value_rule(s, node);
    return e && e->kind == EXPR_PARAMETER
               ? expr_make(arena, (struct expr){.kind = EXPR_NAME, .name = node->name})
               : e;
}

void display_simplify(struct loader *loader, struct statements lines)
{
    struct simplifier s = {loader, lines};
    for (struct statement *line = lines.items; line < lines.items + lines.count; line++) {
        line->left = expr_rewrite(loader->arena, line->left, USES_NAME, display_rule, &s);
        line->right = expr_rewrite(loader->arena, line->right, USES_NAME, display_rule, &s);
    }
}
