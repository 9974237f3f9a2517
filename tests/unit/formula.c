/* The formula language: values by hand, and identities on random formulas. */
#include "base/number.h"
#include "cases.h"
#include "formula/parse.h"
#include "formula/print.h"
#include "formula/transform.h"
#include "formula/value.h"
#include "tap.h"

static struct arena *arena;

static const struct expr *bound(const char *text)
{
    return case_from(arena, arena_printf(arena,
                                         "equation: u_t = u_xx\ndomain: {x: [0, 1], t: [0, 1]}\nexact: '%s'\n"
                                         "solver: unused {cells}\nrefine: {cells: 4}\n",
                                         text))
        ->exact[0];
}

static double value_at(const struct expr *e, double x)
{
    return expr_value(e, (double[VARIABLE_COUNT]){x});
}

static void test_values(void)
{
    static const struct {
        const char *text;
        double value;
    } table[] = {
        {"1/2", 0.5},
        {"2^3^2", 512},
        {"-2**2", -4},
        {"2^-1", 0.5},
        {"1 - 2 - 3", -4},
        {"8/4/2", 1},
        {"1.5D1 + .5e-0", 15.5},
        {"(1 < 2) + (2 <= 1) + (3 == 3) + (3 != 3)", 2},
        {"mod(-1, 3)", 2},
        {"min(3, 1, 2) + max(3, 5)", 6},
        {"sign(-3)*floor(-2.5)", 3},
        {"if(x > 1, sqrt(-1), 7)", 7},
        {"erf(0.3) + erfc(0.3)", 1},
        {"4*atan(1) - pi", 0},
        {"sum(k, k, 1, 100)", 5050},
        {"sum(sum(1, m, 1, k), k, 1, 4)", 10},
        {"sum(1/2^k, k, 0, inf)", 2},
        {"sum(sin(k*pi/2)/3^k, k, 1, inf)", 0.3}, /* every second term is zero */
        {"(x^3)_xx", 3},
    };
    for (size_t i = 0; i < COUNT(table); i++)
        near(value_at(bound(table[i].text), 0.5), table[i].value, 1e-14, table[i].text);
    static const char *const undefined[] = {"max(sqrt(-x), 1)", "min(1, sqrt(-x))", "if(sqrt(-x) > 0, 1, 2)",
                                            "sign(sqrt(-x))"};
    for (size_t i = 0; i < COUNT(undefined); i++)
        ok(isnan(value_at(bound(undefined[i]), 1)), "%s keeps its NaN", undefined[i]);
}

static const char *random_formula(uint64_t *seed, int depth)
{
    static const char *const leaves[] = {"x", "x", "2", "0.7", "pi"};
    static const char *const functions[] = {"sin", "cos", "atan", "tanh", "erf", "-"};
    static const char *const signs[] = {"+", "-", "*"};
    double pick = random_next(seed), which = random_next(seed);
    if (depth == 0)
        return leaves[(int)(5 * which)];
    const char *a = random_formula(seed, depth - 1), *b = random_formula(seed, depth - 1);
    if (pick < 0.3)
        return arena_printf(arena, "%s(%s)", functions[(int)(6 * which)], a);
    if (pick < 0.45)
        return arena_printf(arena, which < 0.5 ? "(%s)/(2 + (%s)^2)" : "(2 + (%s)^2)^sin(%s)", a, b);
    return arena_printf(arena, "(%s) %s (%s)", a, signs[(int)(3 * which)], b);
}

static void test_identities(void)
{
    uint64_t seed = 7;
    int reprinted = 0, derived = 0, count = 200;
    for (int i = 0; i < count; i++) {
        struct error error;
        const char *text = random_formula(&seed, 3);
        const struct expr *parsed = parse_formula(arena, text, NOWHERE, &error);
        reprinted += expr_same(parsed, parse_formula(arena, expr_text(arena, parsed), NOWHERE, &error));

        const struct expr *e = bound(text);
        double h = 1e-4, slope = value_at(expr_derivative(arena, e, VAR_X), 0.4);
        double difference = (8 * (value_at(e, 0.4 + h) - value_at(e, 0.4 - h)) - value_at(e, 0.4 + 2 * h) +
                             value_at(e, 0.4 - 2 * h)) /
                            (12 * h);
        derived += fabs(slope - difference) <= 1e-8 * (1 + fabs(slope));
    }
    ok(reprinted == count, "a printed formula parses back to the same tree");
    ok(derived == count, "a derivative agrees with a difference of fourth order");
}

int main(void)
{
    arena = arena_create();
    test_values();
    test_identities();
    arena_destroy(arena);
    return tap_done();
}
