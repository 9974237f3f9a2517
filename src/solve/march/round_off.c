/* A step rounds each value by about eps k |u|, where k is its stiffness. Part of that is random and adds up
 * like the root of the number of steps n. Part is the same in every step, since the coefficients are rounded
 * once, and adds up like n. With u_tt an error in u is also one in its rate, and is summed once more. */
#include "solve/march/round_off.h"

#include <float.h>

#include "base/number.h"

/* Evaluating the data and the exact solution, in units of eps |u|: a sine of an argument near 10 has 5. */
static const double DATA_UNITS = 8;

/* The share of eps k |u| that is the same in every step. */
static const double SYSTEMATIC_SHARE = 0.5;

static double precision_gain(const struct engine *engine)
{
    return engine->extended ? (double)(LDBL_EPSILON / DBL_EPSILON) : 1;
}

static bool has_second_derivative_in_time(const struct equation *equation)
{
    for (size_t field = 0; field < equation->field_count; field++)
        if (equation->time_order[field] > 1)
            return true;
    return false;
}

double round_off_of_steps(const struct engine *engine, double magnitude)
{
    double n = (double)engine->step + 1, stages = (double)engine->scheme->stage_count;
    double units = engine_stiffness(engine) * (sqrt(n * stages) + SYSTEMATIC_SHARE * n);
    if (has_second_derivative_in_time(&engine->c->equation))
        units *= sqrt(n);
    return DBL_EPSILON * magnitude * (DATA_UNITS + precision_gain(engine) * units);
}

bool round_off_of_march(struct engine *engine, double initial, double *round_off)
{
    /* What has grown is no round-off, and must not raise the floor to meet itself. */
    double last = engine->end == SOLUTION_COMPLETE ? engine_magnitude(engine, 0) : 0;
    *round_off = round_off_of_steps(engine, fmax(initial, last));
    return true;
}

double round_off_of_solve(const struct engine *engine, double measured)
{
    if (engine->end != SOLUTION_COMPLETE)
        return 0;
    return precision_gain(engine) * measured + DATA_UNITS * DBL_EPSILON * engine_magnitude(engine, 1);
}
