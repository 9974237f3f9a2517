/* Numbers that a program reports in its log. An error is judged as it is; any other quantity by its changes
 * from level to level, which must keep their sign. */
#include "study/observe.h"

#include <float.h>

#include "base/number.h"

/* The size of a program's solution is not known, so its round-off is taken as that of values near 1, after
 * some thousands of operations. */
static const double READING_ROUND_OFF = 1e4 * DBL_EPSILON;

double reading_floor(const struct reading *error)
{
    return fmax(error->resolution, READING_ROUND_OFF);
}

static struct reading reading_on(const struct level_result *level, size_t index)
{
    const struct solution *solution = &level->solution;
    return index < solution->reading_count ? solution->readings[index] : (struct reading){.value = NAN};
}

/* The unit of a number's first digit. */
static double leading_unit(double value)
{
    return pow(10, floor(log10(fabs(value))));
}

/* Many formats drop final zeros, as in 0.01, 0.0025, 0.000625. A number is taken to have as many digits as
 * the longest on any level, but none below the lowest that any has. */
static void restore_zeros(struct case_result *result, size_t index)
{
    double lowest = INFINITY;
    double least_share = INFINITY;
    for (size_t i = 0; i < result->level_count; i++) {
        struct reading reading = reading_on(&result->levels[i], index);
        lowest = fmin(lowest, reading.resolution);
        least_share = fmin(least_share, reading.resolution / leading_unit(reading.value));
    }
    for (size_t i = 0; i < result->level_count; i++) {
        const struct solution *solution = &result->levels[i].solution;
        if (index >= solution->reading_count)
            continue;
        struct reading *reading = &solution->readings[index];
        reading->resolution =
            fmin(reading->resolution, fmax(lowest, least_share * leading_unit(reading->value)));
    }
}

static struct sequence sequence_of(struct arena *arena, const struct case_result *result, size_t index)
{
    const struct level_result *levels = result->levels;
    struct sequence s = {.count = result->level_count, .differences = !reading_on(levels, index).is_error};
    s.points = NEW(arena, struct order_point, s.count);
    for (size_t i = 0; i < s.count; i++)
        s.size = fmax(s.size, fabs(reading_on(&levels[i], index).value));
    /* Errors that are all round-off, or quantities that are all zero, tell nothing of the solution's size. */
    if (s.differences ? s.size == 0 : s.size <= READING_ROUND_OFF)
        s.size = 1;
    s.magnitude = s.differences ? s.size : fmin(s.size, 1);
    for (size_t i = 0; i < s.count; i++) {
        struct reading now = reading_on(&levels[i], index);
        struct reading before = {0};
        if (s.differences)
            before = reading_on(&levels[i > 0 ? i - 1 : 0], index);
        double digit = fmax(now.resolution, before.resolution);
        double floor = s.differences ? fmax(digit, READING_ROUND_OFF * s.size) : reading_floor(&now);
        s.points[i] = (struct order_point){levels[i].h, fabs(now.value - before.value), floor};
        s.resolution = fmax(s.resolution, digit);
        s.finest_resolution = digit;
    }
    return s;
}

/* Whether the last three usable changes of a quantity differ in sign. */
static bool oscillates(const struct case_result *result, size_t index, size_t usable)
{
    bool rises = false;
    bool falls = false;
    for (size_t i = usable > 3 ? usable - 3 : 1; i < usable; i++) {
        double change =
            reading_on(&result->levels[i], index).value - reading_on(&result->levels[i - 1], index).value;
        rises = rises || change > 0;
        falls = falls || change < 0;
    }
    return rises && falls;
}

/* A reading that names its norm is judged if that norm is; all are, if the default norm was not read. */
static bool is_judged(const struct case_result *result, struct reading reading)
{
    const bool *judged = result->c->expect.norm;
    const struct solution *first = &result->levels[0].solution;
    if (!reading.is_error || reading.norm == NORM_COUNT || judged[reading.norm])
        return true;
    if (first->count > 0 || judged[NORM_L1] || judged[NORM_LINF])
        return false;
    for (size_t i = 0; i < first->reading_count; i++)
        if (first->readings[i].is_error && first->readings[i].norm == NORM_L2)
            return false;
    return true;
}

/* Show a series as the levels' errors, in each norm that it may stand for and that is still free. */
static void show(struct case_result *result, const struct series *series, const struct sequence *s,
                 const double *pair_order, bool shown[NORM_COUNT])
{
    for (int n = 0; n < NORM_COUNT; n++) {
        bool fits = series->norm == NORM_COUNT ? result->c->expect.norm[n] : (int)series->norm == n;
        if (shown[n] || !fits)
            continue;
        shown[n] = true;
        result->compared = s->differences;
        result->order[n] = series->convergence.order;
        for (size_t i = s->differences; i < s->count; i++) {
            struct level_result *level = &result->levels[i];
            level->error[n] = s->points[i].error;
            level->order[n] = pair_order[i];
            level->floor = s->points[i].floor;
        }
    }
}

void readings_observe(struct arena *arena, struct case_result *result)
{
    const struct solution *first = &result->levels[0].solution;
    bool any_error = false;
    for (size_t k = 0; k < first->reading_count; k++)
        any_error = any_error || first->readings[k].is_error;
    bool shown[NORM_COUNT] = {false};
    for (size_t k = 0; k < first->reading_count; k++) {
        restore_zeros(result, k);
        struct reading reading = first->readings[k];
        struct sequence s = sequence_of(arena, result, k);
        double pair_order[MAX_LEVELS];
        struct series series = sequence_judge(arena, result, s, pair_order);
        series.name = arena_string(arena, reading.name);
        series.norm = reading.is_error ? reading.norm : NORM_COUNT;
        series.judged = is_judged(result, reading);
        struct convergence *c = &series.convergence;
        if (s.differences && c->outcome == OUTCOME_CONVERGES && oscillates(result, k, c->usable)) {
            c->outcome = OUTCOME_INCONCLUSIVE;
            c->order = series.error = NAN;
            c->reason = "the quantity oscillates from level to level";
        }
        if (first->count == 0 && reading.is_error == any_error)
            show(result, &series, &s, pair_order, shown);
        *PUSH(arena, result->series, result->series_count) = series;
    }
}
