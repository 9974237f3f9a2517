#include "analysis/taylor/groups.h"

#include <stdlib.h>

static struct group group_of(size_t field, const struct piece *piece)
{
    return (struct group){
        .field = field, .dt_power = piece->power[0], .dx_power = piece->power[1] + piece->power[2]};
}

static int compare_groups(const void *left, const void *right)
{
    const struct group *a = left, *b = right;
    if (a->dx_power != b->dx_power)
        return a->dx_power - b->dx_power;
    return a->dt_power != b->dt_power ? a->dt_power - b->dt_power : (int)a->field - (int)b->field;
}

void groups_add(struct algebra *algebra, struct groups *groups, size_t field, struct jets series)
{
    struct arena *arena = algebra->ring->arena;
    size_t first = groups->count, heap_count = 0;
    struct heap *heaps = NULL;
    for (const struct term *term = series.terms; term < series.terms + series.count; term++) {
        struct pieces pieces = spacing_pieces(algebra, term->coefficient);
        for (const struct piece *piece = pieces.items; piece < pieces.items + pieces.count; piece++) {
            struct group group = group_of(field, piece);
            size_t k = 0;
            while (k < heap_count && compare_groups(&groups->items[first + k], &group) != 0)
                k++;
            if (k == heap_count) {
                *PUSH(arena, groups->items, groups->count) = group;
                PUSH(arena, heaps, heap_count)->depth = WHOLE;
            }
            heap_add_term(algebra, &heaps[k], (struct term){term->monomial, piece->ratio});
        }
    }
    for (size_t k = 0; k < heap_count; k++)
        groups->items[first + k].series = heap_sum(algebra, &heaps[k]);
    if (groups->count > 1)
        qsort(groups->items, groups->count, sizeof *groups->items, compare_groups);
}

/* 1 + 2 r has no order of its own: that depends on the path. dx^2 + dy^2 has one. */
static bool has_one_order(struct algebra *algebra, const struct ratio *a)
{
    struct pieces pieces = spacing_pieces(algebra, a);
    for (size_t i = 1; i < pieces.count; i++) {
        struct group first = group_of(0, &pieces.items[0]), other = group_of(0, &pieces.items[i]);
        if (compare_groups(&first, &other) != 0)
            return false;
    }
    return true;
}

static struct jets clear_mixed_denominators(struct algebra *algebra, struct jets a)
{
    for (size_t i = 0; i < a.count; i++) {
        const struct ratio *below = ratio_denominator(algebra->ring, a.terms[i].coefficient);
        if (!has_one_order(algebra, below))
            a = jets_scale(algebra, a, below);
    }
    return a;
}

/* The part of a ratio that is largest on the path; NULL if it is zero. */
static const struct ratio *largest_part(struct expander *x, const struct ratio *a, double exponent)
{
    struct groups parts = {0};
    groups_add(&x->algebra, &parts, 0, jets_constant(&x->algebra, a));
    const struct group *largest = NULL;
    for (const struct group *part = parts.items; part < parts.items + parts.count; part++)
        if ((!largest || group_order(part, exponent) < group_order(largest, exponent)) &&
            !samples_vanish(x->samples, part->series, false))
            largest = part;
    return largest ? jets_coefficient(&x->algebra, largest->series, NULL) : NULL;
}

bool scale_like_equation(struct expander *x, const struct rule *rule, double exponent, struct jets *residual)
{
    struct algebra *algebra = &x->algebra;
    struct monomial lead = monomial_of(algebra, rule->lead);
    const struct ratio *factor = jets_coefficient(algebra, *residual, &lead);
    if (ratio_is_zero(factor))
        return false;
    struct jets a = jets_scale(algebra, *residual, ratio_divide(algebra->ring, rule->factor, factor));
    a = clear_mixed_denominators(algebra, a);
    factor = largest_part(x, jets_coefficient(algebra, a, &lead), exponent);
    if (factor)
        *residual = jets_scale(algebra, a, ratio_divide(algebra->ring, rule->factor, factor));
    return factor != NULL;
}
