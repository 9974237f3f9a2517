#include "solve/matrix/rows.h"

#include <float.h>

#include "base/number.h"

double matrix_entry(const struct matrix *matrix, size_t row, size_t column)
{
    for (size_t k = matrix->start[row]; k < matrix->start[row + 1]; k++)
        if ((size_t)matrix->column[k] == column)
            return matrix->value[k];
    return 0;
}

bool matrix_row_repeats(const struct matrix *matrix, size_t row, size_t model)
{
    size_t k = matrix->start[row], l = matrix->start[model], count = matrix->start[row + 1] - k;
    bool same = count == matrix->start[model + 1] - l;
    for (size_t n = 0; same && n < count; n++)
        same = matrix->value[k + n] == matrix->value[l + n] &&
               (size_t)matrix->column[k + n] - row == (size_t)matrix->column[l + n] - model;
    return same;
}

double matrix_row_scale(const struct matrix *matrix, size_t row)
{
    double largest = 0;
    for (size_t k = matrix->start[row]; k < matrix->start[row + 1]; k++)
        largest = larger(largest, fabs(matrix->value[k]));
    return largest >= DBL_MIN ? frexp(largest, &(int){0}) / largest : 1;
}

double matrix_dominance(const struct matrix *matrix)
{
    double least = 1;
    for (size_t row = 0, rows = matrix_rows(matrix); row < rows; row++) {
        double diagonal = 0, all = 0;
        for (size_t k = matrix->start[row]; k < matrix->start[row + 1]; k++) {
            all += fabs(matrix->value[k]);
            diagonal = (size_t)matrix->column[k] == row ? fabs(matrix->value[k]) : diagonal;
        }
        least = smaller(least, (2 * diagonal - all) / all);
    }
    return least;
}
