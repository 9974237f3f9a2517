#include "solve/march/assembly.h"

#include "solve/march/algebra.h"

struct jacobian {
    struct expr_list leaves; /* of the unknowns */
    struct sweep *sweep;
    double **row;      /* by leaf: the derivative along one row of the piece */
    struct patch deep; /* where no leaf is a ghost point */
};

/* The row that is being written. */
struct cursor {
    struct assembly *assembly;
    size_t first, next; /* entries */
    size_t unknown;     /* of the leaf at hand */
};

static size_t index_of(const struct matrix *matrix, long i, long j, size_t unknown)
{
    return (size_t)(j * matrix->nx + i) * (size_t)matrix->unknowns + unknown;
}

static void open_jacobian(struct assembly *assembly, const struct piece *piece, struct jacobian *jacobian)
{
    struct engine *engine = assembly->engine;
    struct expr_list leaves = leaves_in(engine->arena, piece->residual, assembly->phase->unknown);
    const struct expr **partial = partials_by(engine->arena, piece->residual, leaves);
    *jacobian = (struct jacobian){.leaves = leaves, .deep = piece->patch};
    if (leaves.count > 0)
        jacobian->sweep = sweep_open(engine->arena, &engine->frame, piece->patch, partial, leaves.count,
                                     engine->scheme->slot_count);
    jacobian->row = NEW(engine->arena, double *, leaves.count);
    for (size_t k = 0; k < leaves.count; k++) {
        jacobian->row[k] = NEW(engine->arena, double, patch_width(piece->patch, 0));
        if (partial[k]->uses & (USES_GRID | USES(VAR_T)))
            assembly->constant = false;
        for (int axis = 0; axis < PLANE_AXES; axis++) {
            long offset = leaves.items[k]->offset[axis], end = engine->frame.inside.to[axis];
            if (jacobian->deep.from[axis] + offset < 0)
                jacobian->deep.from[axis] = -offset;
            if (jacobian->deep.to[axis] + offset > end)
                jacobian->deep.to[axis] = end - offset;
        }
    }
}

struct assembly *assembly_open(struct engine *engine, const struct phase *phase)
{
    struct arena *arena = engine->arena;
    struct assembly *assembly = NEW(arena, struct assembly, 1);
    *assembly = (struct assembly){.engine = engine, .phase = phase, .constant = true};
    assembly->unknown_of = NEW(arena, size_t, engine->scheme->slot_count);
    for (size_t k = 0; k < phase->stage->count; k++) {
        int slot = phase->stage->updates[k].slot;
        assembly->unknown_of[slot] = k;
        assembly->constant &= border_weights_are_constant(engine->border[slot]);
    }
    struct matrix *matrix = &assembly->matrix;
    *matrix = (struct matrix){.nx = engine->frame.inside.to[0],
                              .ny = engine->frame.inside.to[1],
                              .unknowns = (int)phase->stage->count};

    /* A ghost point in a corner is made of the most points. */
    size_t entries = matrix_rows(matrix), ghosts = 0, most = MOST_DEGREE + 1;
    assembly->jacobians = NEW(arena, struct jacobian, phase->piece_count);
    for (size_t p = 0; p < phase->piece_count; p++) {
        struct jacobian *jacobian = &assembly->jacobians[p];
        open_jacobian(assembly, &phase->pieces[p], jacobian);
        entries += patch_size(phase->pieces[p].patch) * jacobian->leaves.count;
        ghosts += (patch_size(phase->pieces[p].patch) - patch_size(jacobian->deep)) * jacobian->leaves.count;
    }
    entries += ghosts * most * most;
    matrix->start = NEW(arena, size_t, matrix_rows(matrix) + 1);
    matrix->column = NEW(arena, int, entries);
    matrix->value = NEW(arena, double, entries);
    assembly->ghosts = NEW(arena, struct ghost_entry, ghosts);
    return assembly;
}

static void append(struct cursor *cursor, size_t column, double value)
{
    struct matrix *matrix = &cursor->assembly->matrix;
    if (value == 0 && cursor->assembly->constant)
        return;
    matrix->column[cursor->next] = (int)column;
    matrix->value[cursor->next++] = value;
}

static void accumulate(void *context, long i, long j, double weight)
{
    struct cursor *cursor = context;
    struct matrix *matrix = &cursor->assembly->matrix;
    size_t column = index_of(matrix, i, j, cursor->unknown);
    for (size_t entry = cursor->first; entry < cursor->next; entry++) {
        if ((size_t)matrix->column[entry] == column) {
            matrix->value[entry] += weight;
            return;
        }
    }
    append(cursor, column, weight);
}

static void write_equation(struct cursor *cursor, size_t p, size_t row, long i, long j)
{
    struct assembly *assembly = cursor->assembly;
    const struct jacobian *jacobian = &assembly->jacobians[p];
    const struct frame *frame = &assembly->engine->frame;
    long along = i - assembly->phase->pieces[p].patch.from[0];
    bool deep = patch_holds(jacobian->deep, i, j);
    for (size_t k = 0; k < jacobian->leaves.count; k++) {
        const struct expr *leaf = jacobian->leaves.items[k];
        long to_i = i + leaf->offset[0], to_j = j + leaf->offset[1];
        double coefficient = jacobian->row[k][along];
        cursor->unknown = assembly->unknown_of[leaf->id];
        if (deep) {
            append(cursor, index_of(&assembly->matrix, to_i, to_j, cursor->unknown), coefficient);
            continue;
        }
        border_fold(assembly->engine->border[leaf->id], to_i, to_j, coefficient, accumulate, cursor);
        if (!patch_holds(frame->inside, to_i, to_j))
            assembly->ghosts[assembly->ghost_count++] =
                (struct ghost_entry){row, cursor->unknown, to_i + to_j * frame->stride, coefficient};
    }
}

static void write_row(struct cursor *cursor, long i, long j, size_t unknown)
{
    const struct phase *phase = cursor->assembly->phase;
    size_t row = index_of(&cursor->assembly->matrix, i, j, unknown);
    cursor->first = cursor->assembly->matrix.start[row] = cursor->next;
    for (size_t p = 0; p < phase->piece_count; p++) {
        if (phase->pieces[p].unknown == unknown && patch_holds(phase->pieces[p].patch, i, j)) {
            write_equation(cursor, p, row, i, j);
            return;
        }
    }
    append(cursor, row, 1);
}

void assembly_run(struct assembly *assembly)
{
    struct engine *engine = assembly->engine;
    const struct phase *phase = assembly->phase;
    struct matrix *matrix = &assembly->matrix;
    struct cursor cursor = {.assembly = assembly};
    assembly->ghost_count = 0;
    for (long j = 0; j < matrix->ny; j++) {
        for (size_t p = 0; p < phase->piece_count; p++) {
            struct jacobian *jacobian = &assembly->jacobians[p];
            struct patch patch = phase->pieces[p].patch;
            if (jacobian->sweep && patch_holds(patch, patch.from[0], j))
                sweep_row(jacobian->sweep, engine->value, engine_time(engine), j, jacobian->row);
        }
        for (long i = 0; i < matrix->nx; i++)
            for (size_t unknown = 0; unknown < phase->stage->count; unknown++)
                write_row(&cursor, i, j, unknown);
    }
    matrix->start[matrix_rows(matrix)] = cursor.next;
}
