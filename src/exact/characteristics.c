/* The entropy solution of v_t + v v_x = 0.
 *
 * The value at x comes from a foot y on a smooth piece of the data, where y + t v0(y) = x, or from a jump
 * upward at y whose fan covers x. Near a shock several feet reach x. By the formula of Lax and Oleinik the
 * right one is that with the least
 *
 *     G(y) = integral of v0 up to y + (x - y)^2/(2 t).
 *
 * Smooth data break at t = -1/min v0'. Until then each piece has at most one foot. */
#include <float.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>
#include <math.h>

#include "exact/burgers.h"

enum { MAX_ROOT_STEPS = 200 };

/* Of the size of G's terms. A point whose two feet tie is on the shock, and takes the state on its right. */
static const double TIE_TOLERANCE = 16 * DBL_EPSILON;

/* So close to breaking, the front has magnified the data's round-off a million times. */
static const double BREAKING_MARGIN = 1e-6;

struct characteristics {
    struct burgers burgers;
    gsl_root_fsolver *solver;
    double breaking; /* after the start; infinite if never */
};

struct ray {
    const struct piece *piece;
    double x, elapsed;
};

struct choice {
    double least, speed;
};

/* How far to the right of x the characteristic from y arrives. */
static double overshoot(double y, void *context)
{
    const struct ray *ray = context;
    return y - ray->x + ray->elapsed * piece_value(ray->piece, y);
}

static double find_foot(gsl_root_fsolver *solver, struct ray *ray)
{
    struct interval span = ray->piece->span;
    double resolution = DBL_EPSILON * fmax(fabs(span.from), fabs(span.to));
    gsl_function function = {overshoot, ray};
    if (gsl_root_fsolver_set(solver, &function, span.from, span.to) != GSL_SUCCESS)
        return NAN;
    for (int step = 0; step < MAX_ROOT_STEPS && gsl_root_fsolver_iterate(solver) == GSL_SUCCESS; step++)
        if (gsl_root_fsolver_x_upper(solver) - gsl_root_fsolver_x_lower(solver) <= resolution)
            break;
    return gsl_root_fsolver_root(solver);
}

static void consider(struct choice *choice, const struct ray *ray, const struct image *image, double y,
                     double speed)
{
    double potential = image->before + piece_integral(image->piece, y),
           action = square(speed) * ray->elapsed / 2;
    double tie = TIE_TOLERANCE * (fabs(potential) + action + fabs(speed * ray->x));
    if (!(potential + action > choice->least + tie))
        *choice = (struct choice){potential + action, speed};
}

static double inviscid_speed(struct burgers *b, double x, double elapsed)
{
    struct characteristics *c = (struct characteristics *)b;
    if (elapsed >= c->breaking)
        return NAN;
    struct interval window = burgers_window(b, x, elapsed);
    long first = profile_locate(&b->start, window.from) - 1, last = profile_locate(&b->start, window.to) + 1;
    struct choice choice = {INFINITY, NAN};
    double before = NAN; /* the overshoot from the end of the last piece */
    for (long index = first; index <= last; index++) {
        if (!b->start.periodic && (index < 0 || index >= (long)b->start.count))
            continue;
        struct image image = profile_image(&b->start, index);
        struct ray ray = {image.piece, x - image.shift, elapsed};
        struct interval span = image.piece->span;
        double from = overshoot(span.from, &ray), to = overshoot(span.to, &ray);
        if (before < 0 && from > 0)
            consider(&choice, &ray, &image, span.from, (ray.x - span.from) / elapsed);
        if (from <= 0 && to >= 0) {
            double y = find_foot(c->solver, &ray);
            consider(&choice, &ray, &image, y, piece_value(image.piece, y));
        }
        before = to;
    }
    return choice.speed;
}

static bool check_breaking(struct burgers *b)
{
    struct characteristics *c = (struct characteristics *)b;
    const struct exact_problem *p = b->problem;
    double steepest = 0;
    for (size_t i = 0; i < b->start.count; i++) {
        struct piece slope = piece_derivative(&b->start.pieces[i]);
        steepest = fmax(steepest, -piece_minimum(&slope));
    }
    c->breaking = steepest > 0 ? 1 / steepest : INFINITY;
    double duration = interval_length(p->time);
    if (duration >= (1 - BREAKING_MARGIN) * c->breaking)
        return refuse(p, NOWHERE, "end the run before then, or use `exact: none`",
                      "holds only until the wave breaks at t = %.6g, and this run goes to t = %.6g",
                      p->time.from + c->breaking, p->time.to);
    /* The front steepens, and the data's error with it. */
    b->solution.accuracy = b->start.error / (1 - duration / c->breaking) / fabs(b->gain);
    return true;
}

static void release_solver(void *solver)
{
    gsl_root_fsolver_free(solver);
}

struct library_solution *characteristics_open(const struct exact_problem *p)
{
    struct characteristics *c = NEW(p->arena, struct characteristics, 1);
    struct burgers *b = &c->burgers;
    c->solver = arena_defer(p->arena, release_solver, gsl_root_fsolver_alloc(gsl_root_fsolver_brent));
    b->speed = inviscid_speed;
    bool solved = burgers_read(p, false, b) && burgers_fit(b) && check_breaking(b) &&
                  burgers_continue(b, check_breaking);
    return solved ? &b->solution : NULL;
}
