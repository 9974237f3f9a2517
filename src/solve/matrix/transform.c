/* Five- and nine-point operators that are constant and symmetric along one axis (Hockney's method).
 *
 * Let the points that are not given fill a rectangle, taken as lines along that axis, and let
 * (T u)[i] = u[i-1] + u[i+1] with the conditions at the ends of a line folded in. The rows of line j are
 *
 *     sum over d = -1, 0, 1 of (centre[j][d] + side[j][d] T) u[j + d] = b[j]
 *
 * A sine, cosine or Fourier transform of each line turns T into 2 cos(angle), and leaves one tridiagonal
 * system across the lines for each mode. Across them, coefficients and conditions may be anything. */
#include <float.h>
#include <math.h>
#include <string.h>

#include "base/number.h"
#include "solve/kernel/stencil.h"
#include "solve/matrix/method.h"
#include "solve/matrix/modes.h"
#include "solve/matrix/rows.h"
#include "solve/matrix/tridiagonal.h"

/* Entries that folding a ghost point has rounded still count as equal; relative to the largest of a row. */
#define SAME_ENTRY (8 * DBL_EPSILON)

enum { FEWEST_POINTS = 4 }; /* on either axis, so that both ends and the middle can be told apart */

/* The free points along one axis. */
struct span {
    long first, count;
};

/* A row's entries by [line + 1][point + 1] from its own, wrapped round the rectangle. */
struct molecule {
    double entry[3][3];
};

/* An entry in the column of a given value. */
struct link {
    long row, column;
    double value;
};

struct transform {
    long nx;
    struct span span[2];
    int along; /* the axis of the lines */
    struct line_shape shape;
    bool cyclic;             /* across the lines */
    struct molecule *middle; /* of each line */
    double *scale;           /* likewise */
    struct link *links, *given;
    size_t link_count, given_count;
    struct modes *modes;
    struct tridiagonal *across;
    double *work; /* line after line, and one more to make a pair */
};

static void find_rectangle(struct transform *t, const struct matrix *matrix)
{
    long low[2] = {matrix->nx, matrix->ny}, high[2] = {-1, -1};
    for (long j = 0; j < matrix->ny; j++)
        for (long i = 0; i < matrix->nx; i++)
            if (!matrix_row_is_given(matrix, (size_t)(j * matrix->nx + i))) {
                low[0] = i < low[0] ? i : low[0];
                high[0] = i > high[0] ? i : high[0];
                low[1] = j < low[1] ? j : low[1];
                high[1] = j;
            }
    for (int axis = 0; axis < 2; axis++)
        t->span[axis] = (struct span){low[axis], high[axis] - low[axis] + 1};
}

static long line_count(const struct transform *t)
{
    return t->span[1 - t->along].count;
}

static long row_at(const struct transform *t, long line, long point)
{
    return (t->span[1].first + (t->along ? point : line)) * t->nx + t->span[0].first +
           (t->along ? line : point);
}

static bool is_inside(const struct transform *t, long i, long j)
{
    return i >= t->span[0].first && i < t->span[0].first + t->span[0].count && j >= t->span[1].first &&
           j < t->span[1].first + t->span[1].count;
}

static long wrapped(long distance, long count)
{
    return distance == count - 1 ? -1 : distance == 1 - count ? 1 : distance;
}

/* False if the row reaches further than a molecule. The columns of given values are left out. */
static bool read_molecule(const struct transform *t, const struct matrix *matrix, long line, long point,
                          struct molecule *m)
{
    long row = row_at(t, line, point), i = row % t->nx, j = row / t->nx;
    *m = (struct molecule){0};
    for (size_t k = matrix->start[row]; k < matrix->start[row + 1]; k++) {
        long p = matrix->column[k] % t->nx, q = matrix->column[k] / t->nx;
        if (!is_inside(t, p, q))
            continue;
        long d[2] = {wrapped(p - i, t->span[0].count), wrapped(q - j, t->span[1].count)};
        if (d[0] < -1 || d[0] > 1 || d[1] < -1 || d[1] > 1)
            return false;
        m->entry[d[1 - t->along] + 1][d[t->along] + 1] = matrix->value[k];
    }
    return true;
}

/* Whether a row is what its line's middle and the shape make it. */
static bool row_fits(const struct transform *t, const struct matrix *matrix, long line, long point)
{
    struct molecule found;
    if (!read_molecule(t, matrix, line, point, &found))
        return false;
    for (int d = 0; d < 3; d++) {
        double side = t->middle[line].entry[d][0], wanted[3] = {side, t->middle[line].entry[d][1], side};
        if (!t->shape.periodic && (point == 0 || point == t->shape.points - 1)) {
            const struct line_end *end = &t->shape.end[point > 0];
            int outwards = point > 0 ? 1 : -1;
            wanted[1 - outwards * end->mirror] += end->sign * side;
            wanted[1 + outwards] = 0;
        }
        for (int k = 0; k < 3; k++)
            if (!(fabs(found.entry[d][k] - wanted[k]) * t->scale[line] <= SAME_ENTRY))
                return false;
    }
    return true;
}

static bool end_fits(const struct transform *t, const struct matrix *matrix, int side)
{
    for (long line = 0; line < line_count(t); line++)
        if (!row_fits(t, matrix, line, side ? t->shape.points - 1 : 0))
            return false;
    return true;
}

static bool find_shape(struct transform *t, const struct matrix *matrix)
{
    static const struct line_end kinds[] = {{-1, -1}, {1, 1}, {-1, 0}, {1, 0}};
    t->shape.periodic = true;
    if (end_fits(t, matrix, 0) && end_fits(t, matrix, 1))
        return true;
    t->shape.periodic = false;
    for (int side = 0; side < 2; side++) {
        size_t k = 0;
        do {
            if (k == COUNT(kinds))
                return false;
            t->shape.end[side] = kinds[k++];
        } while (!end_fits(t, matrix, side));
    }
    return true;
}

static bool lines_fit(struct arena *arena, struct transform *t, const struct matrix *matrix)
{
    long lines = line_count(t), points = t->shape.points = t->span[t->along].count;
    t->middle = NEW(arena, struct molecule, lines);
    t->scale = NEW(arena, double, lines);
    for (long line = 0; line < lines; line++) {
        t->scale[line] = matrix_row_scale(matrix, (size_t)row_at(t, line, 1));
        if (!read_molecule(t, matrix, line, 1, &t->middle[line]))
            return false;
    }
    if (!find_shape(t, matrix))
        return false;
    for (long line = 0; line < lines; line++)
        for (long point = 1; point < points - 1; point++)
            if ((point == 1 ||
                 !matrix_row_repeats(matrix, (size_t)row_at(t, line, point), (size_t)row_at(t, line, 1))) &&
                !row_fits(t, matrix, line, point))
                return false;
    for (int k = 0; k < 3; k++)
        t->cyclic |= t->middle[0].entry[0][k] != 0 || t->middle[lines - 1].entry[2][k] != 0;
    return true;
}

static void find_links(struct arena *arena, struct transform *t, const struct matrix *matrix)
{
    bool *given = NEW(arena, bool, matrix_rows(matrix));
    for (long j = 0, row = 0; j < matrix->ny; j++)
        for (long i = 0; i < matrix->nx; i++, row++)
            if (!is_inside(t, i, j)) {
                given[row] = true;
                *PUSH(arena, t->given, t->given_count) =
                    (struct link){row, row, matrix->value[matrix->start[row]]};
            }
    for (long row = 0, rows = (long)matrix_rows(matrix); row < rows; row++)
        for (size_t k = matrix->start[row]; k < matrix->start[row + 1]; k++)
            if (given[matrix->column[k]] && !given[row])
                *PUSH(arena, t->links, t->link_count) =
                    (struct link){row, matrix->column[k], matrix->value[k]};
}

static void *plan(struct arena *arena, const struct matrix *matrix)
{
    if (matrix->unknowns != 1 || matrix->ny < FEWEST_POINTS)
        return NULL;
    struct transform *t = NEW(arena, struct transform, 1);
    t->nx = matrix->nx;
    find_rectangle(t, matrix);
    if (t->span[0].count < FEWEST_POINTS || t->span[1].count < FEWEST_POINTS)
        return NULL;
    while (!lines_fit(arena, t, matrix))
        if (++t->along == 2)
            return NULL;
    find_links(arena, t, matrix);
    t->modes = modes_create(arena, &t->shape);
    t->across = tridiagonal_create(arena, (size_t)t->shape.points, (size_t)line_count(t), true, t->cyclic);
    t->work = NEW(arena, double, (line_count(t) + 1) * t->shape.points);
    return t;
}

/* centre + 2 side cos(angle) is taken as (centre + 2 side) - 4 side sin^2(angle/2), which loses less. */
static bool factor(void *state, const struct matrix *matrix)
{
    (void)matrix;
    struct transform *t = state;
    long points = t->shape.points;
    double *symbol = t->work, *diagonals[3] = {t->across->lower, t->across->diagonal, t->across->upper};
    for (long k = 0; k < points; k++)
        symbol[k] = 4 * pow(sin(modes_angle(t->modes, k) / 2), 2);
    for (long line = 0; line < line_count(t); line++)
        for (int d = 0; d < 3; d++) {
            double side = t->scale[line] * t->middle[line].entry[d][0];
            double sum = t->scale[line] * t->middle[line].entry[d][1] + 2 * side;
            for (long k = 0; k < points; k++)
                diagonals[d][line * points + k] = sum - side * symbol[k];
        }
    return tridiagonal_factor(t->across);
}

static void solve(void *state, double *b)
{
    struct transform *t = state;
    long points = t->shape.points, lines = line_count(t), step = t->along ? t->nx : 1;
    for (size_t k = 0; k < t->given_count; k++)
        b[t->given[k].row] /= t->given[k].value;
    for (size_t k = 0; k < t->link_count; k++)
        b[t->links[k].row] -= t->links[k].value * b[t->links[k].column];

    memset(t->work + lines * points, 0, (size_t)points * sizeof *t->work);
    for (long line = 0; line < lines; line++)
        for (long i = 0, row = row_at(t, line, 0); i < points; i++)
            t->work[line * points + i] = t->scale[line] * b[row + i * step];
    for (long line = 0; line < lines; line += 2)
        modes_analyse(t->modes, t->work + line * points, t->work + (line + 1) * points);
    tridiagonal_solve(t->across, t->work);
    for (long line = 0; line < lines; line += 2)
        modes_synthesise(t->modes, t->work + line * points, t->work + (line + 1) * points);
    for (long line = 0; line < lines; line++)
        for (long i = 0, row = row_at(t, line, 0); i < points; i++)
            b[row + i * step] = t->work[line * points + i];
}

/* The transforms are orthogonal and the rows are scaled, so two steps of inverse iteration among the modes
 * give the number. The sizes vary, so that no symmetry hides a null vector. */
static double condition(void *state)
{
    struct transform *t = state;
    size_t count = (size_t)(line_count(t) * t->shape.points);
    uint64_t seed = 1;
    double size = 1;
    for (int step = 0; step < 2; step++) {
        for (size_t k = 0; k < count; k++)
            t->work[k] = (step == 0 ? 1 : t->work[k] / size) * (1 + 2 * random_next(&seed));
        tridiagonal_solve(t->across, t->work);
        size = row_magnitude(t->work, count);
    }
    return size;
}

const struct method method_transform = {"transform", plan,      factor,
                                        solve,       condition, .plan_reads_values = true};
