/* M u_t + B u_x = 0 is u_t + A u_x = 0 with A = M^-1 B. It is hyperbolic if A = R diag(c) R^-1 with real
 * speeds c; the columns of R are then the shapes of the waves, and R^-1 u their strengths. */
#include "exact/waves.h"

#include <float.h>
#include <gsl/gsl_eigen.h>
#include <gsl/gsl_linalg.h>
#include <math.h>
#include <string.h>

#include "exact/terms.h"

static const char FORM[] = "u_t + c*u_x = 0, or a hyperbolic system of that form, with constant coefficients";

/* R diag(c) R^-1 gives A back to round-off; where an eigenvector is missing, to its square root at best. */
static const double DIAGONAL_TOLERANCE = 1e-11;

/* A speed this far below the largest is a wave that stands still, computed with round-off. */
static const double STANDING_SPEED = 64 * DBL_EPSILON;

static gsl_matrix_view view_of(struct square_matrix *matrix, size_t n)
{
    return gsl_matrix_view_array_with_tda(&matrix->at[0][0], n, n, MAX_FIELDS);
}

static bool all_finite(const struct square_matrix *matrix, size_t n)
{
    for (size_t i = 0; i < n * n; i++)
        if (!isfinite(matrix->at[i / n][i % n]))
            return false;
    return true;
}

bool square_invert(const struct square_matrix *matrix, size_t n, struct square_matrix *inverse)
{
    struct square_matrix factors = *matrix;
    gsl_matrix_view lu = view_of(&factors, n), result = view_of(inverse, n);
    size_t order[MAX_FIELDS];
    gsl_permutation permutation = {n, order};
    int sign;
    if (gsl_linalg_LU_decomp(&lu.matrix, &permutation, &sign) != GSL_SUCCESS)
        return false;
    for (size_t i = 0; i < n; i++)
        if (factors.at[i][i] == 0)
            return false;
    return gsl_linalg_LU_invert(&lu.matrix, &permutation, &result.matrix) == GSL_SUCCESS &&
           all_finite(inverse, n);
}

static void release_workspace(void *workspace)
{
    gsl_eigen_nonsymmv_free(workspace);
}

/* The real parts of the eigenvalues and eigenvectors: gives_back() then tells whether that was all. */
static bool eigensystem(struct arena *arena, struct square_matrix a, struct waves *waves)
{
    size_t n = waves->count;
    double values[2 * MAX_FIELDS], vectors[2 * MAX_FIELDS * MAX_FIELDS];
    gsl_vector_complex_view speeds = gsl_vector_complex_view_array(values, n);
    gsl_matrix_complex_view shapes = gsl_matrix_complex_view_array(vectors, n, n);
    gsl_matrix_view matrix = view_of(&a, n);
    gsl_eigen_nonsymmv_workspace *workspace =
        arena_defer(arena, release_workspace, gsl_eigen_nonsymmv_alloc(n));
    gsl_eigen_nonsymmv_params(1, workspace); /* balanced, since fields have any units */
    if (gsl_eigen_nonsymmv(&matrix.matrix, &speeds.vector, &shapes.matrix, workspace) != GSL_SUCCESS)
        return false;
    double fastest = 0;
    for (size_t k = 0; k < n; k++)
        fastest = fmax(fastest, fabs(values[2 * k]));
    for (size_t k = 0; k < n; k++) {
        waves->velocity[k][VAR_X] = fabs(values[2 * k]) > STANDING_SPEED * fastest ? values[2 * k] : 0;
        for (size_t f = 0; f < n; f++)
            waves->shape.at[f][k] = vectors[2 * (f * n + k)];
    }
    return square_invert(&waves->shape, n, &waves->strength);
}

static bool gives_back(const struct waves *waves, const struct square_matrix *a)
{
    size_t n = waves->count;
    double size = 0, gap = 0;
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++) {
            double sum = 0;
            for (size_t k = 0; k < n; k++)
                sum += waves->shape.at[i][k] * waves->velocity[k][VAR_X] * waves->strength.at[k][j];
            size += fabs(a->at[i][j]);
            gap += fabs(sum - a->at[i][j]);
        }
    }
    return gap <= DIAGONAL_TOLERANCE * size;
}

static bool split_system(const struct exact_problem *p, const struct terms *terms,
                         const struct square_matrix *mass_inverse, struct waves *waves)
{
    size_t n = waves->count;
    if (p->c->domain.dimension > 1)
        return terms_refuse(p, FORM, "is a system in more than one dimension");
    struct square_matrix a = {{{0}}};
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            for (size_t k = 0; k < n; k++)
                a.at[i][j] += mass_inverse->at[i][k] * terms->coefficient[TERM_X][k][j];
    return (all_finite(&a, n) && eigensystem(p->arena, a, waves) && gives_back(waves, &a)) ||
           terms_refuse(p, FORM, "has complex speeds or too few eigenvectors");
}

bool waves_read(const struct exact_problem *p, struct waves *waves)
{
    const struct terms *terms =
        terms_read(p, TERM(TERM_T) | TERM(TERM_X) | TERM(TERM_Y) | TERM(TERM_Z), FORM);
    if (!terms)
        return false;
    waves->count = p->c->equation.field_count;
    struct square_matrix mass, mass_inverse = {{{0}}};
    memcpy(mass.at, terms->coefficient[TERM_T], sizeof mass.at);
    if (!square_invert(&mass, waves->count, &mass_inverse))
        return terms_refuse(p, FORM, "lacks a time derivative");
    if (waves->count > 1)
        return split_system(p, terms, &mass_inverse, waves);
    waves->shape.at[0][0] = waves->strength.at[0][0] = 1;
    for (int axis = 0; axis < SPACE_AXES; axis++)
        waves->velocity[0][axis] = terms->coefficient[TERM_X + axis][0][0] / mass.at[0][0];
    return true;
}
