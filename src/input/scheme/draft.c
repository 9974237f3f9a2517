#include "input/scheme/draft.h"

#include <math.h>

#include "base/limits.h"
#include "formula/transform.h"

int draft_field(struct draft *draft, int field, double time, int stage, struct place place)
{
    bool whole = fabs(time - round(time)) < SAME_INDEX;
    for (size_t s = 0; s < draft->slot_count; s++) {
        const struct draft_slot *old = &draft->slots[s];
        if (old->slot.kind != SLOT_HELPER && old->slot.field == field && old->stage == stage &&
            fabs(old->slot.time - time) < SAME_INDEX)
            return (int)s;
    }
    struct slot slot = {.kind = whole && stage == 0 ? SLOT_LEVEL : SLOT_STAGE,
                        .name = draft->loader->c->equation.fields[field],
                        .field = field,
                        .time = whole ? round(time) + 0.0 : time};
    *PUSH(draft->loader->arena, draft->slots, draft->slot_count) =
        (struct draft_slot){.slot = slot, .stage = stage, .place = place};
    return (int)draft->slot_count - 1;
}

int draft_helper(struct draft *draft, const char *name, const struct expr *definition, struct place place)
{
    if (draft->slot_count >= MAX_HELPERS) {
        error_at(draft->loader->error, place,
                 "over all its stages, the scheme is past the limit of %d helpers: join some", MAX_HELPERS);
        return -1;
    }
    *PUSH(draft->loader->arena, draft->slots, draft->slot_count) = (struct draft_slot){
        .slot = {.kind = SLOT_HELPER, .name = name, .definition = definition}, .place = place};
    return (int)draft->slot_count - 1;
}

const struct expr *draft_value(const struct draft *draft, int slot, int di, int dj)
{
    return expr_make(draft->loader->arena, (struct expr){.kind = EXPR_GRID,
                                                         .name = draft->slots[slot].slot.name,
                                                         .id = slot,
                                                         .offset = {di, dj}});
}

void draft_add_equation(struct draft *draft, const struct expr *residual, struct place place)
{
    *PUSH(draft->loader->arena, draft->equations, draft->equation_count) =
        (struct update){.slot = -1, .residual = residual, .place = place};
}

const struct expr *draft_inline(const struct draft *draft, const struct expr *e)
{
    struct arena *arena = draft->loader->arena;
    struct scheme scheme = {.slots = NEW(arena, struct slot, draft->slot_count),
                            .slot_count = draft->slot_count};
    for (size_t s = 0; s < draft->slot_count; s++)
        scheme.slots[s] = draft->slots[s].slot;
    return scheme_inline_helpers(arena, &scheme, e);
}

double draft_newest(const struct draft *draft, const struct expr *e)
{
    struct arena *arena = draft->loader->arena;
    bool *read = NEW(arena, bool, draft->slot_count);
    double newest = -INFINITY;
    draft_mark(arena, e, read);
    for (size_t s = draft->slot_count; s-- > 0;) {
        const struct slot *slot = &draft->slots[s].slot;
        if (read[s] && slot->kind == SLOT_HELPER)
            draft_mark(arena, slot->definition, read);
        else if (read[s])
            newest = fmax(newest, slot->time);
    }
    return newest;
}

void draft_mark(struct arena *arena, const struct expr *e, bool *read)
{
    struct expr_list values = e ? expr_collect(arena, e, EXPR_GRID) : (struct expr_list){0};
    for (size_t i = 0; i < values.count; i++)
        read[values.items[i]->id] = true;
}

struct renumbering {
    const struct draft *to;
    const int *map;
};

static const struct expr *renumber_rule(void *context, const struct expr *node)
{
    const struct renumbering *r = context;
    if (node->kind != EXPR_GRID)
        return NULL;
    int slot = r->map[node->id];
    return slot < 0 ? expr_number(r->to->loader->arena, 0)
                    : draft_value(r->to, slot, node->offset[0], node->offset[1]);
}

const struct expr *draft_renumber(const struct draft *to, const struct expr *e, const int *map)
{
    return e ? expr_rewrite(to->loader->arena, e, USES_GRID, renumber_rule, &(struct renumbering){to, map})
             : NULL;
}
