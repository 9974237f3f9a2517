#include "analysis/taylor/show.h"

#include "formula/print.h"

const struct expr *show_name(struct arena *arena, const char *name)
{
    return expr_make(arena, (struct expr){.kind = EXPR_NAME, .name = name});
}

static const char *derivative_name(struct arena *arena, const char *name, const int order[AXIS_COUNT])
{
    const char *letters = order_letters(arena, order);
    return arena_printf(arena, "%s%s%s", name, *letters ? "_" : "", letters);
}

const char *show_jet(struct arena *arena, const struct ring *ring, struct jet jet)
{
    int order[AXIS_COUNT] = {jet.order[VAR_X], jet.order[VAR_Y], 0, jet.order[VAR_T]};
    return derivative_name(arena, ring->symbols[jet.symbol].e->name, order);
}

static const struct expr *times_monomial(struct ring *ring, const struct expr *product,
                                         const struct monomial *m)
{
    struct arena *arena = ring->arena;
    for (const struct factor *f = m->factors; f < m->factors + m->count; f++) {
        const struct expr *base = ring->symbols[f->jet.symbol].e;
        struct expr derivative = {
            .kind = EXPR_DERIVATIVE,
            .count = 1,
            .arg = {base},
            .order = {f->jet.order[VAR_X], f->jet.order[VAR_Y], 0, f->jet.order[VAR_T]}};
        if (base->kind == EXPR_VARIABLE)
            continue;
        bool named = base->kind == EXPR_FIELD || base->kind == EXPR_PARAMETER;
        base = named ? show_name(arena, show_jet(arena, ring, f->jet)) : expr_make(arena, derivative);
        base = expr_binary(arena, EXPR_POWER, base, expr_number(arena, f->power < 0 ? -f->power : f->power));
        product = expr_binary(arena, f->power < 0 ? EXPR_DIVIDE : EXPR_MULTIPLY, product, base);
    }
    return product;
}

/* -a*b/c rather than -(a*b/c). */
static const struct expr *negated(struct arena *arena, const struct expr *e)
{
    if (e->kind != EXPR_MULTIPLY && e->kind != EXPR_DIVIDE)
        return expr_negate(arena, e);
    return expr_make(
        arena, (struct expr){.kind = e->kind, .count = 2, .arg = {negated(arena, e->arg[0]), e->arg[1]}});
}

/* a + (b - c) is written a + b - c. */
static const struct expr *appended(struct arena *arena, const struct expr *sum, bool negative,
                                   const struct expr *e)
{
    if (e->kind == EXPR_ADD || e->kind == EXPR_SUBTRACT)
        return appended(arena, appended(arena, sum, negative, e->arg[0]),
                        negative != (e->kind == EXPR_SUBTRACT), e->arg[1]);
    if (!sum || expr_is_number(sum, 0))
        return negative ? negated(arena, e) : e;
    return expr_binary(arena, negative ? EXPR_SUBTRACT : EXPR_ADD, sum, e);
}

/* a*(b*c) is written a*b*c. */
static const struct expr *multiplied(struct arena *arena, const struct expr *a, const struct expr *b)
{
    if (b->kind == EXPR_MULTIPLY)
        return expr_multiply(arena, multiplied(arena, a, b->arg[0]), b->arg[1]);
    return expr_multiply(arena, a, b);
}

const struct expr *show_add(struct ring *ring, const struct expr *sum, const struct ratio *coefficient,
                            const struct expr *factor)
{
    struct arena *arena = ring->arena;
    if (ratio_is_zero(coefficient))
        return sum;
    struct factored f = ratio_factor(ring, coefficient);
    const struct expr *term = expr_divide(arena, f.above, f.below);
    if (factor)
        term = expr_is_number(f.above, 1) ? expr_divide(arena, factor, f.below)
                                          : multiplied(arena, term, factor);
    return appended(arena, sum, f.negative, term);
}

static bool has_time_derivative(const struct monomial *m)
{
    for (int i = 0; i < m->count; i++)
        if (m->factors[i].jet.order[VAR_T])
            return true;
    return false;
}

const struct expr *show_series(struct expander *x, const struct expr *sum, struct jets a)
{
    struct ring *ring = x->algebra.ring;
    for (int in_time = 1; in_time >= 0; in_time--) {
        for (const struct term *term = a.terms; term < a.terms + a.count; term++) {
            if (has_time_derivative(&term->monomial) != in_time ||
                samples_vanish(x->samples, (struct jets){term, 1, WHOLE}, false))
                continue;
            const struct expr *factor = times_monomial(ring, expr_number(ring->arena, 1), &term->monomial);
            sum = show_add(ring, sum, term->coefficient, expr_is_number(factor, 1) ? NULL : factor);
        }
    }
    return sum;
}

const struct ratio *step_names_apply(struct ring *ring, const struct step_names *names, const struct ratio *a)
{
    for (size_t i = 0; i < names->count; i++) {
        const struct ratio *named = ratio_substitute(ring, a, names->items[i].symbol, names->items[i].value);
        a = named ? named : a;
    }
    return a;
}

/* A symbol that `number` is proportional to: dt, or failing that a parameter that no number has replaced. */
static int symbol_to_replace(struct ring *ring, const struct ratio *number)
{
    uint32_t symbols = ratio_symbols(ring, number);
    int found = -1;
    for (int i = ring->symbol_count - 1; i >= 0; i--) {
        const struct expr *e = ring->symbols[i].e;
        if (!(symbols >> i & 1) || i == SYMBOL_DX || i == SYMBOL_DY)
            continue;
        if (i != SYMBOL_DT && e->kind != EXPR_PARAMETER)
            return -1;
        bool proportional =
            !(ratio_symbols(ring, ratio_divide(ring, number, ratio_symbol(ring, i))) >> i & 1);
        found = proportional && (i == SYMBOL_DT || !(e->uses & USES(VAR_DT))) ? i : found;
    }
    return found;
}

struct step_names step_names_find(struct expander *x)
{
    struct ring *ring = x->algebra.ring;
    struct step_names names = {0};
    for (const struct parameter *p = x->c->parameters; p < x->c->parameters + x->c->parameter_count; p++) {
        if (!(p->node->uses & USES(VAR_DT)) || p->node->uses & USES_SWITCH || ring->failure)
            continue;
        const struct ratio *number = jets_coefficient(&x->algebra, expand(x, p->node), NULL);
        number = step_names_apply(ring, &names, number);
        int old = symbol_to_replace(ring, number);
        if (old < 0 || names.count == MAX_SYMBOLS)
            continue;
        const struct ratio *name = ratio_symbol(ring, samples_symbol(x->samples, p->node, SYMBOL_CONSTANT));
        names.items[names.count++] = (struct step_name){
            old, ratio_multiply(ring, name, ratio_divide(ring, ratio_symbol(ring, old), number))};
    }
    return names;
}

const struct expr *show_keep(struct arena *arena, const struct expr *e)
{
    if (!e)
        return expr_number(arena, 0);
    if (e->kind == EXPR_PARAMETER || e->kind == EXPR_FIELD || e->kind == EXPR_NAME)
        return show_name(arena, derivative_name(arena, e->name, e->order));
    struct expr copy = *e;
    for (int i = 0; i < e->count; i++)
        copy.arg[i] = show_keep(arena, e->arg[i]);
    return expr_make(arena, copy);
}

const struct statement *show_statement(struct arena *arena, const struct expr *left, const struct expr *right)
{
    struct statement statement = {show_keep(arena, left), show_keep(arena, right), NOWHERE};
    return arena_copy(arena, &statement, 1, sizeof statement);
}
