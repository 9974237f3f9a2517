/* Matrices that couple each point to its two neighbours along one axis only: implicit three-point schemes
 * in one dimension, and the half steps of an alternating-direction scheme in two. */
#include "solve/matrix/method.h"
#include "solve/matrix/tridiagonal.h"

enum coupling { COUPLING_OTHER, COUPLING_OPEN, COUPLING_CYCLIC };

/* Along the axis of `length` points, `stride` apart. */
static enum coupling coupling_along(const struct matrix *matrix, long length, long stride)
{
    enum coupling found = COUPLING_OPEN;
    for (long row = 0, rows = (long)matrix_rows(matrix); row < rows; row++) {
        long point = row / stride % length, around = (length - 1) * stride;
        for (size_t k = matrix->start[row]; k < matrix->start[row + 1]; k++) {
            long d = matrix->column[k] - row;
            if (d == 0 || (d == -stride && point > 0) || (d == stride && point < length - 1))
                continue;
            if (!(d == around && point == 0) && !(d == -around && point == length - 1))
                return COUPLING_OTHER;
            found = COUPLING_CYCLIC;
        }
    }
    return found;
}

static void *plan(struct arena *arena, const struct matrix *matrix)
{
    long lengths[] = {matrix->nx, matrix->ny}, strides[] = {matrix->unknowns, matrix->nx * matrix->unknowns};
    for (int axis = 0; axis < 2; axis++) {
        size_t length = (size_t)lengths[axis], lines = matrix_rows(matrix) / length;
        bool side_by_side = strides[axis] > 1;
        if (side_by_side && (size_t)strides[axis] != lines)
            continue;
        enum coupling coupling = coupling_along(matrix, lengths[axis], strides[axis]);
        if (coupling != COUPLING_OTHER)
            return tridiagonal_create(arena, lines, length, side_by_side, coupling == COUPLING_CYCLIC);
    }
    return NULL;
}

static bool factor(void *state, const struct matrix *matrix)
{
    struct tridiagonal *t = state;
    long stride = (long)t->stride;
    for (long row = 0, rows = (long)matrix_rows(matrix); row < rows; row++) {
        double entry[3] = {0};
        for (size_t k = matrix->start[row]; k < matrix->start[row + 1]; k++) {
            long d = matrix->column[k] - row;
            entry[d == 0 ? 1 : d == stride || d < -stride ? 2 : 0] = matrix->value[k];
        }
        t->lower[row] = entry[0];
        t->diagonal[row] = entry[1];
        t->upper[row] = entry[2];
    }
    return tridiagonal_factor(t);
}

static void solve(void *state, double *b)
{
    tridiagonal_solve(state, b);
}

const struct method method_lines = {"lines", plan, factor, solve, .pivots = false};
