/* Tidying makes a formula shorter, and keeps its value. */
#include "formula/tidy.h"

#include "base/number.h"
#include "formula/parse.h"
#include "formula/print.h"
#include "formula/value.h"
#include "tap.h"

static void tidies(struct arena *arena, const char *text, const char *wanted)
{
    struct error error;
    const struct expr *e = parse_formula(arena, text, NOWHERE, &error);
    same_text(e ? expr_text(arena, expr_tidy(arena, e)) : NULL, wanted, text);
}

static const struct expr *random_formula(struct arena *arena, uint64_t *state, int depth)
{
    static const enum expr_kind kinds[] = {EXPR_ADD,    EXPR_SUBTRACT, EXPR_MULTIPLY, EXPR_DIVIDE, EXPR_POWER,
                                           EXPR_NEGATE, EXPR_SIN,      EXPR_SQRT,     EXPR_ABS};
    static const double numbers[] = {2, -1, 3, 0.5, -2, 1};
    size_t pick = (size_t)(1000 * random_next(state));
    const struct expr *number =
        expr_number(arena, numbers[(size_t)(1000 * random_next(state)) % COUNT(numbers)]);
    if (depth == 0)
        return pick % 3 == 2 ? number : expr_variable(arena, (enum variable)(pick % 3));
    struct expr node = {.kind = kinds[pick % COUNT(kinds)], .count = 1};
    node.arg[0] = random_formula(arena, state, depth - 1);
    if (node.kind >= EXPR_ADD && node.kind <= EXPR_POWER)
        node.arg[node.count++] = node.kind == EXPR_POWER ? number : random_formula(arena, state, depth - 1);
    return expr_make(arena, node);
}

static void keeps_values(struct arena *arena)
{
    static const double at[VARIABLE_COUNT] = {0.7312, -1.2987};
    uint64_t state = 1;
    int compared = 0;
    int wrong = 0;
    for (int i = 0; i < 2000; i++) {
        const struct expr *e = random_formula(arena, &state, 4);
        double value = expr_value(e, at);
        if (!(fabs(value) < 1e6))
            continue;
        compared++;
        if (!(fabs(expr_value(expr_tidy(arena, e), at) - value) <= 1e-9 * (1 + fabs(value))) && !wrong++)
            fprintf(stderr, "# %s\n", expr_text(arena, e));
    }
    ok(compared > 1000 && wrong == 0, "%d random formulas keep their value", compared);
}

int main(void)
{
    struct arena *arena = arena_create();
    tidies(arena, "a + a - 3*a", "-a");
    tidies(arena, "a*b/(b*b)*2/4", "a/(2*b)");
    tidies(arena, "0.1*a + 0.2*a - 0.3*a", "0");
    tidies(arena, "a*(b + 1) - a*b", "a");
    tidies(arena, "sqrt(a)*sqrt(a)", "a");
    tidies(arena, "(a^2)^(1/2)", "sqrt(a^2)");
    keeps_values(arena);
    arena_destroy(arena);
    return tap_done();
}
