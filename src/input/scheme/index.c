#include "input/scheme/index.h"

#include <math.h>
#include <string.h>

#include "base/limits.h"
#include "formula/value.h"
#include "input/scheme/draft.h"

const char *index_pattern(const struct loader *loader, bool timed)
{
    static const char *const patterns[2][2] = {{"[j]", "[n,j]"}, {"[i,j]", "[n,i,j]"}};
    return patterns[loader->c->domain.dimension > 1][timed];
}

/* `e` with its letter, the first n, i or j that is added in it, replaced by 0. */
static const struct expr *without_letter(struct arena *arena, const struct expr *e, char *letter)
{
    if (!*letter && e->kind == EXPR_NAME && strlen(e->name) == 1 && strchr("nij", e->name[0])) {
        *letter = e->name[0];
        return expr_number(arena, 0);
    }
    if (e->kind != EXPR_ADD && e->kind != EXPR_SUBTRACT)
        return e;
    const struct expr *left = without_letter(arena, e->arg[0], letter);
    return expr_binary(arena, e->kind, left,
                       e->kind == EXPR_ADD ? without_letter(arena, e->arg[1], letter) : e->arg[1]);
}

static bool refuse_pattern(struct loader *loader, const struct expr *indexed, const struct expr *wrong)
{
    return fail(loader->error, wrong->place, "the indices go as in %s%s, each a letter plus a constant%s",
                indexed->name, index_pattern(loader, !loader->c->domain.steady),
                wrong->uses & USES_NAME ? "" : " (in a closure, j is the boundary point)");
}

bool index_read(struct loader *loader, const struct expr *indexed, struct index *index)
{
    const struct domain *domain = &loader->c->domain;
    int last = -2;
    *index = (struct index){0};
    for (int k = 0; k < indexed->count; k++) {
        char letter = '\0';
        const struct expr *rest = without_letter(loader->arena, indexed->arg[k], &letter);
        int axis = letter == 'n' ? -1 : letter == 'j' && domain->dimension > 1;
        if (!letter || axis <= last || (axis < 0 && domain->steady))
            return refuse_pattern(loader, indexed, indexed->arg[k]);
        last = axis;
        rest = bind_names(loader, rest, &(struct scope){.what = "an index"});
        if (!rest)
            return false;
        double offset = expr_value(rest, NULL);
        int most = axis < 0 ? MAX_TIME_LEVELS : MAX_STENCIL_REACH;
        if (!(fabs(offset) <= most))
            return fail(loader->error, indexed->arg[k]->place,
                        "this index is past the limit of %d %s: keep nearer", most,
                        axis < 0 ? "time levels" : "points to a side of a stencil");
        *(axis < 0 ? &index->time : &index->at[axis]) = offset;
        index->timed |= axis < 0;
        index->axes += axis >= 0;
    }
    return true;
}

bool index_offset(struct index a, struct index b, int offset[2])
{
    for (int axis = 0; axis < 2; axis++) {
        double distance = a.at[axis] - b.at[axis];
        offset[axis] = (int)lround(distance);
        if (fabs(distance - offset[axis]) > SAME_INDEX)
            return false;
    }
    return true;
}
