#include "solve/relax/splitting.h"

#include <string.h>

#include "solve/matrix/rows.h"

/* An empty matrix, to be written row after row. */
static struct matrix *open_matrix(struct arena *arena, const struct matrix *like, long lines, size_t entries)
{
    struct matrix *m = NEW(arena, struct matrix, 1);
    *m = (struct matrix){.nx = like->nx, .ny = lines, .unknowns = like->unknowns};
    m->start = NEW(arena, size_t, matrix_rows(m) + 1);
    m->column = NEW(arena, int, entries);
    m->value = NEW(arena, double, entries);
    return m;
}

/* A row begins with its diagonal. */
static void open_row(struct matrix *m, size_t row, double diagonal)
{
    m->column[m->start[row]] = (int)row;
    m->value[m->start[row]] = diagonal;
    m->start[row + 1] = m->start[row] + 1;
}

static void add_entry(struct matrix *m, size_t row, size_t column, double value)
{
    size_t k = m->start[row];
    while (k < m->start[row + 1] && (size_t)m->column[k] != column)
        k++;
    m->start[row + 1] += k == m->start[row + 1];
    m->column[k] = (int)column;
    m->value[k] += value;
}

/* omega M for one line: I + omega L, or T. */
static struct matrix *line_matrix(struct arena *arena, const struct matrix *a, size_t line, bool whole,
                                  double omega)
{
    size_t rows = matrix_line_rows(a), first = line * rows;
    struct matrix *m = open_matrix(arena, a, 1, a->start[first + rows] - a->start[first]);
    for (size_t row = 0; row < rows; row++) {
        open_row(m, row, 1);
        for (size_t k = a->start[first + row]; k < a->start[first + row + 1]; k++) {
            size_t column = (size_t)a->column[k];
            if (column >= first && column != first + row && column < first + (whole ? rows : row))
                add_entry(m, row, column - first, whole ? a->value[k] : omega * a->value[k]);
        }
    }
    return m;
}

static bool same_matrix(const struct matrix *a, const struct matrix *b)
{
    size_t rows = matrix_rows(a);
    bool same = memcmp(a->start, b->start, (rows + 1) * sizeof *a->start) == 0;
    for (size_t k = 0; same && k < a->start[rows]; k++)
        same = a->column[k] == b->column[k] && a->value[k] == b->value[k];
    return same;
}

static void add_correction(struct arena *arena, struct splitting *splitting, struct correction correction)
{
    *PUSH(arena, splitting->corrections, splitting->count) = correction;
}

/* Lines that are alike share their factors, which then stay in the cache. */
static bool split_by_lines(struct arena *arena, const struct matrix *a, bool whole, double omega,
                           struct splitting *splitting)
{
    const struct matrix *last = NULL;
    struct factors *factors = NULL;
    for (size_t line = 0; line < (size_t)a->ny; line++) {
        struct arena *room = arena_child(arena);
        const struct matrix *m = line_matrix(room, a, line, whole, omega);
        if (last && same_matrix(m, last)) {
            arena_destroy(room);
        } else {
            last = m;
            factors = matrix_factor(room, m);
        }
        if (!factors)
            return false;
        add_correction(arena, splitting, (struct correction){line, 1, factors, omega});
    }
    return true;
}

/* H or V, shifted: what A does to values that are constant along the other axis, but for half of what it
 * does to a constant. For five points H + V = A; for nine, it is A without the cross derivative. */
static struct matrix *axis_matrix(struct arena *arena, const struct matrix *a, int axis, double shift)
{
    size_t rows = matrix_rows(a), width = matrix_line_rows(a), unknowns = (size_t)a->unknowns;
    struct matrix *m = open_matrix(arena, a, a->ny, a->start[rows]);
    for (size_t row = 0; row < rows; row++) {
        open_row(m, row, shift);
        size_t line_first = row - row % width, point_first = row % width - row % unknowns;
        for (size_t k = a->start[row]; k < a->start[row + 1]; k++) {
            size_t column = (size_t)a->column[k], along = column % width, unknown = column % unknowns;
            add_entry(m, row, axis == 0 ? line_first + along : column - along + point_first + unknown,
                      a->value[k]);
            add_entry(m, row, line_first + point_first + unknown, -a->value[k] / 2);
        }
    }
    return m;
}

static bool split_by_axes(struct arena *arena, const struct matrix *a, double shift,
                          struct splitting *splitting)
{
    for (int axis = 0; axis < 2; axis++) {
        struct factors *factors = matrix_factor(arena, axis_matrix(arena, a, axis, shift));
        if (!factors)
            return false;
        add_correction(arena, splitting, (struct correction){0, (size_t)a->ny, factors, 1});
    }
    return true;
}

bool splitting_make(struct arena *arena, const struct matrix *a, enum iteration_method method,
                    double parameter, struct splitting *splitting)
{
    *splitting = (struct splitting){0};
    if (method == ITERATION_ADI)
        return split_by_axes(arena, a, parameter, splitting);
    if (method != ITERATION_JACOBI)
        return split_by_lines(arena, a, method == ITERATION_LINE_SOR, parameter, splitting);
    add_correction(arena, splitting, (struct correction){0, (size_t)a->ny, NULL, parameter});
    return true;
}
