/* Helpers are never written out here: a chain of them grows exponentially when it is. */
#include "input/scheme/slots.h"

#include "base/limits.h"
#include "formula/transform.h"

static bool *find_read(const struct draft *draft)
{
    struct arena *arena = draft->loader->arena;
    bool *read = NEW(arena, bool, draft->slot_count);
    for (size_t k = 0; k < draft->equation_count; k++)
        draft_mark(arena, draft->equations[k].residual, read);
    for (size_t s = draft->slot_count; s-- > 0;)
        if (read[s])
            draft_mark(arena, draft->slots[s].slot.definition, read);
    for (size_t s = 0; s < draft->slot_count; s++)
        for (int side = 0; read[s] && side < SIDE_COUNT; side++)
            draft_mark(arena, draft->slots[s].closure[side], read);
    return read;
}

static bool find_oldest(const struct draft *draft, const bool *read, int *oldest)
{
    struct loader *loader = draft->loader;
    size_t stages = 0;
    *oldest = 1;
    for (size_t s = 0; s < draft->slot_count; s++) {
        const struct draft_slot *slot = &draft->slots[s];
        if (!read[s] || slot->slot.kind == SLOT_HELPER)
            continue;
        if (slot->stage == 0 &&
            (slot->slot.time > 1 || (slot->slot.kind == SLOT_STAGE && slot->slot.time < 0)))
            return fail(loader->error, slot->place,
                        "this lands between the time levels that are kept: a stage lies between n and n+1");
        if (slot->slot.time <= 1 - MAX_TIME_LEVELS)
            return fail(loader->error, slot->place,
                        "the scheme is past the limit of %d time levels: use fewer", MAX_TIME_LEVELS);
        stages += slot->slot.kind == SLOT_STAGE;
        if (slot->slot.kind == SLOT_LEVEL && slot->slot.time < *oldest)
            *oldest = (int)slot->slot.time;
    }
    if (stages > MAX_STAGES * loader->c->equation.field_count)
        return fail(loader->error, draft->place, "the scheme is past the limit of %d stages: use fewer",
                    MAX_STAGES);
    return *oldest < 1 || loader->c->domain.steady ||
           fail(loader->error, draft->place,
                "this scheme holds one time level only, so it makes no step: relate %s[n+1,...] to level n",
                loader->c->equation.fields[0]);
}

static void copy_slots(const struct draft *draft, const bool *read, struct layout *layout)
{
    struct draft *to = &layout->draft;
    struct arena *arena = to->loader->arena;
    int *map = NEW(arena, int, draft->slot_count);
    for (size_t f = 0; f < to->loader->c->equation.field_count; f++)
        for (int level = 1; level >= layout->oldest; level--)
            draft_field(to, (int)f, level, 0, draft->place);
    for (size_t s = 0; s < draft->slot_count; s++) {
        const struct draft_slot *old = &draft->slots[s];
        if (read[s] && old->slot.kind != SLOT_HELPER)
            map[s] = draft_field(to, old->slot.field, old->slot.time, old->stage, old->place);
    }
    layout->arrays = to->slot_count;
    for (size_t s = 0; s < draft->slot_count; s++) {
        struct draft_slot old = draft->slots[s];
        if (read[s] && old.slot.kind == SLOT_HELPER) {
            old.slot.definition = draft_renumber(to, old.slot.definition, map);
            map[s] = (int)to->slot_count;
            *PUSH(arena, to->slots, to->slot_count) = old;
        }
        for (int side = 0; read[s] && side < SIDE_COUNT; side++)
            to->slots[map[s]].closure[side] = draft_renumber(to, old.closure[side], map);
    }
    for (size_t k = 0; k < draft->equation_count; k++)
        draft_add_equation(to, draft_renumber(to, draft->equations[k].residual, map),
                           draft->equations[k].place);
}

static void widen(struct span *span, struct span part, const int offset[2])
{
    for (int axis = 0; part.read && axis < 2; axis++) {
        int from = part.from[axis] + offset[axis], to = part.to[axis] + offset[axis];
        span->from[axis] = span->read && span->from[axis] < from ? span->from[axis] : from;
        span->to[axis] = span->read && span->to[axis] > to ? span->to[axis] : to;
    }
    span->read |= part.read;
}

struct span *layout_spans(const struct layout *layout, const struct expr *e)
{
    struct arena *arena = layout->draft.loader->arena;
    struct span *spans = NEW(arena, struct span, layout->arrays);
    struct expr_list values = e ? expr_collect(arena, e, EXPR_GRID) : (struct expr_list){0};
    for (size_t i = 0; i < values.count; i++) {
        const struct expr *value = values.items[i];
        if ((size_t)value->id < layout->arrays)
            widen(&spans[value->id], (struct span){.read = true}, value->offset);
        else
            for (size_t s = 0; s < layout->arrays; s++)
                widen(&spans[s], layout->of_helper[value->id][s], value->offset);
    }
    return spans;
}

/* Whoever writes the helpers out needs a stack for the deepest chain. */
static bool check_depth(const struct draft *draft)
{
    struct arena *arena = draft->loader->arena;
    int *depth = NEW(arena, int, draft->slot_count);
    for (size_t s = 0; s < draft->slot_count; s++) {
        const struct expr *definition = draft->slots[s].slot.definition;
        struct expr_list values =
            definition ? expr_collect(arena, definition, EXPR_GRID) : (struct expr_list){0};
        for (size_t i = 0; i < values.count; i++)
            if (depth[values.items[i]->id] + definition->depth > depth[s])
                depth[s] = depth[values.items[i]->id] + definition->depth;
        if (depth[s] > MAX_FORMULA_DEPTH)
            return fail(draft->loader->error, draft->slots[s].place,
                        "written out, this helper is past the limit of %d deep: simplify it",
                        MAX_FORMULA_DEPTH);
    }
    return true;
}

bool layout_make(const struct draft *draft, struct layout *layout)
{
    *layout = (struct layout){.draft = {.loader = draft->loader, .place = draft->place}};
    const bool *read = find_read(draft);
    if (!find_oldest(draft, read, &layout->oldest) || !check_depth(draft))
        return false;
    copy_slots(draft, read, layout);
    layout->of_helper = NEW(draft->loader->arena, struct span *, layout->draft.slot_count);
    for (size_t s = layout->arrays; s < layout->draft.slot_count; s++)
        layout->of_helper[s] = layout_spans(layout, layout->draft.slots[s].slot.definition);
    return true;
}

static bool is_counted(void *counted, const struct expr *leaf)
{
    return leaf->kind == EXPR_GRID && ((const bool *)counted)[leaf->id];
}

bool layout_is_linear(const struct layout *layout, const struct expr *e, const bool *counted)
{
    const struct draft *draft = &layout->draft;
    struct arena *arena = draft->loader->arena;
    bool *depends = NEW(arena, bool, draft->slot_count), *read = NEW(arena, bool, draft->slot_count);
    for (size_t s = 0; s < draft->slot_count; s++)
        for (size_t k = 0; k < layout->arrays; k++)
            depends[s] |= counted[k] && (s < layout->arrays ? s == k : layout->of_helper[s][k].read);
    bool linear = expr_is_linear(arena, e, is_counted, depends);
    draft_mark(arena, e, read);
    for (size_t s = draft->slot_count; linear && s-- > layout->arrays;) {
        if (!read[s] || !depends[s])
            continue;
        linear = expr_is_linear(arena, draft->slots[s].slot.definition, is_counted, depends);
        draft_mark(arena, draft->slots[s].slot.definition, read);
    }
    return linear;
}
