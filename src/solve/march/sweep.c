#include "solve/march/sweep.h"

#include <string.h>

#include "formula/program.h"

struct sweep {
    const struct frame *frame;
    struct patch patch;
    struct program *program;
    struct program_inputs inputs;
    struct program_memo **memo; /* by row of the patch; NULL if the grid is visited only once or twice */
    const double **row;         /* by slot */
    size_t slot_count;
};

struct sweep *sweep_open(struct arena *arena, const struct frame *frame, struct patch patch,
                         const struct expr *const *formulas, size_t count, size_t slot_count)
{
    struct sweep *sweep = NEW(arena, struct sweep, 1);
    *sweep = (struct sweep){.frame = frame, .patch = patch, .slot_count = slot_count};
    sweep->program = program_compile(arena, formulas, count, USES(VAR_X), frame->at);
    sweep->row = NEW(arena, const double *, slot_count);
    memcpy(sweep->inputs.at, frame->at, sizeof frame->at);
    sweep->inputs.coordinate[0] = frame->x + patch.from[0];
    sweep->inputs.slot = sweep->row;
    sweep->inputs.stride = frame->stride;
    if (!frame->grid.domain.steady) {
        sweep->memo = NEW(arena, struct program_memo *, patch_width(patch, 1));
        for (long j = 0; j < patch_width(patch, 1); j++)
            sweep->memo[j] = program_memo(arena, sweep->program, (size_t)patch_width(patch, 0));
    }
    return sweep;
}

void sweep_row(struct sweep *sweep, double *const *value, double t, long j, double *const *out)
{
    const struct frame *frame = sweep->frame;
    long first = sweep->patch.from[0] + j * frame->stride;
    for (size_t slot = 0; slot < sweep->slot_count; slot++)
        sweep->row[slot] = value[slot] ? value[slot] + first : NULL;
    sweep->inputs.at[VAR_T] = t;
    if (frame->grid.domain.dimension > 1)
        sweep->inputs.at[VAR_Y] = grid_coordinate(&frame->grid, 1, j);
    sweep->inputs.memo = sweep->memo ? sweep->memo[j - sweep->patch.from[1]] : NULL;
    program_run(sweep->program, &sweep->inputs, (size_t)patch_width(sweep->patch, 0), out);
}

void sweep_run(struct sweep *sweep, double *const *value, double t, double *out)
{
    for (long j = sweep->patch.from[1]; j < sweep->patch.to[1]; j++) {
        double *row = out + sweep->patch.from[0] + j * sweep->frame->stride;
        sweep_row(sweep, value, t, j, &row);
    }
}
