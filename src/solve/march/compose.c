#include "solve/march/compose.h"

#include <stdlib.h>

#include "solve/kernel/weights.h"
#include "solve/march/algebra.h"

/* A slot's value as weights on the known levels: that of level n - age at an offset is at
 * age*width + reach + offset. */
struct composer {
    const struct engine *engine;
    long reach, width, size;
    double **weights; /* by slot */
};

static bool compose_slot(struct composer *c, int slot, const struct expr *formula)
{
    struct arena *arena = c->engine->arena;
    const double *at = c->engine->frame.at;
    struct expr_list leaves = leaves_in(arena, formula, NULL);
    const double *weight = constant_weights(arena, formula, leaves, at);
    if (!weight)
        return false;
    if (c->engine->scheme->stage_count > 1 && !expr_is_number(without_slots(arena, formula, NULL), 0))
        return false;
    double *sum = c->weights[slot] = NEW(arena, double, c->size);
    for (size_t k = 0; k < leaves.count; k++) {
        const double *part = c->weights[leaves.items[k]->id];
        for (long i = 0; i < c->size; i++)
            if (part[i] != 0)
                sum[i + leaves.items[k]->offset[0]] += weight[k] * part[i];
    }
    return true;
}

static bool compose_stages(struct composer *c)
{
    const struct plan *plan = &c->engine->plan;
    for (size_t s = 0; s < plan->scheme->stage_count; s++) {
        const struct phase *phase = &plan->phases[s];
        if (!phase->is_explicit || phase->piece_count == 0 || phase->pieces[0].side != INTERIOR ||
            !compose_slot(c, phase->stage->updates[0].slot,
                          plan_flatten(c->engine->arena, plan, phase->pieces[0].value)))
            return false;
    }
    return true;
}

static void list_terms(const struct composer *c, const double *weight, struct stencil *stencil)
{
    struct stencil_term *terms = NULL;
    for (long i = 0; i < c->size; i++) {
        struct stencil_term term = {(int)(-i / c->width), i % c->width - c->reach, weight[i]};
        if (term.weight == 0)
            continue;
        *PUSH(c->engine->arena, terms, stencil->count) = term;
        stencil->margin = labs(term.offset) > stencil->margin ? (int)labs(term.offset) : stencil->margin;
    }
    stencil->terms = terms;
}

bool compose_step(const struct engine *engine, struct stencil *stencil)
{
    const struct scheme *scheme = engine->scheme;
    const struct domain *domain = &engine->frame.grid.domain;
    if (domain->dimension != 1 || engine->c->equation.field_count != 1 || !scheme->linear ||
        (scheme->stage_count > 1 && !domain->periodic[0]))
        return false;
    struct composer c = {engine, .weights = NEW(engine->arena, double *, scheme->slot_count)};
    c.reach = (long)scheme->stage_count * (scheme->reach[SIDE_LEFT] + scheme->reach[SIDE_RIGHT]);
    c.width = 2 * c.reach + 1;
    c.size = (engine->level_count - 1) * c.width;
    for (int age = 0; age < engine->level_count - 1; age++) {
        double *level = c.weights[engine_slot(engine, 0, -age)] = NEW(engine->arena, double, c.size);
        level[age * c.width + c.reach] = 1;
    }
    if (!compose_stages(&c))
        return false;
    double *weight = c.weights[engine_slot(engine, 0, 1)];
    weights_balance(weight, (size_t)c.size);
    list_terms(&c, weight, stencil);
    return stencil->count > 0;
}
