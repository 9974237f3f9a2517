/* Steps on a strip. */
#ifndef PDECHECK_SOLVE_KERNEL_STRIP_LOOPS_H
#define PDECHECK_SOLVE_KERNEL_STRIP_LOOPS_H

#include "solve/kernel/row_loops.h"
#include "solve/kernel/strip.h"

/* `rows` new rows from `at` doubles on, for any taps. */
INLINE void block_by_taps(const struct strip *strip, double *out, long at, long rows)
{
    vec sum[IN_FLIGHT];
    const struct tap *tap = strip->taps;
    const double *in = strip->level[tap->age].row + tap->at + at;
    UNROLLED
    for (long r = 0; r < rows; r++)
        sum[r] = vec_of(tap->weight) * vec_load(in + r * WIDTH);
    for (tap++; tap != strip->taps + strip->tap_count; tap++) {
        in = strip->level[tap->age].row + tap->at + at;
        UNROLLED
        for (long r = 0; r < rows; r++)
            sum[r] = vec_fma(vec_of(tap->weight), vec_load(in + r * WIDTH), sum[r]);
    }
    UNROLLED
    for (long r = 0; r < rows; r++)
        vec_store(out + at + r * WIDTH, sum[r]);
}

/* The same, with the same rounding, for a window of `span` rows. */
INLINE void block_by_window(const double *in, const vec *weight, long span, double *out, long rows)
{
    vec u[IN_FLIGHT + MAX_WINDOW - 1];
    UNROLLED
    for (long r = 0; r < rows + span - 1; r++)
        u[r] = vec_load(in + r * WIDTH);
    UNROLLED
    for (long r = 0; r < rows; r++) {
        vec sum = weight[0] * u[r];
        UNROLLED
        for (long k = 1; k < span; k++)
            sum = vec_fma(weight[k], u[r + k], sum);
        vec_store(out + r * WIDTH, sum);
    }
}

/* A span of 0 stands for any taps. */
INLINE void sweep_spanning(const struct strip *strip, double *out, bool upwards, long span)
{
    const long rows = REGISTERS == 32 || span == 0 ? IN_FLIGHT : IN_FLIGHT / 2, direction = upwards ? 1 : -1;
    const double *in = strip->level[0].row + strip->taps[0].at;
    vec weight[MAX_WINDOW];
    UNROLLED
    for (long k = 0; k < span; k++)
        weight[k] = vec_of(strip->taps[k].weight);

    long left = strip->rows, at = upwards ? 0 : (left - rows) * WIDTH;
    for (; left >= rows; left -= rows, at += direction * rows * WIDTH)
        span ? block_by_window(in + at, weight, span, out + at, rows) : block_by_taps(strip, out, at, rows);
    for (at += upwards ? 0 : (rows - 1) * WIDTH; left > 0; left--, at += direction * WIDTH)
        span ? block_by_window(in + at, weight, span, out + at, 1) : block_by_taps(strip, out, at, 1);
}

INLINE void sweep(const struct strip *strip, double *out, bool upwards)
{
    _Static_assert(MAX_WINDOW == 5, "each span has a case");
    switch (strip->window ? strip->tap_count : 0) {
    case 2:
        sweep_spanning(strip, out, upwards, 2);
        break;
    case 3:
        sweep_spanning(strip, out, upwards, 3);
        break;
    case 4:
        sweep_spanning(strip, out, upwards, 4);
        break;
    case 5:
        sweep_spanning(strip, out, upwards, 5);
        break;
    default:
        sweep_spanning(strip, out, upwards, 0);
    }
}

/* Each run's margins, from the runs beside it. The first and the last run count as neighbours. */
INLINE void wrap(const struct strip *strip, double *u)
{
    const lanes last = (lanes)(lane_numbers() == WIDTH - 1),
                next_to_last = (lanes)(lane_numbers() == WIDTH - 2);
    const long end = strip->rows * WIDTH, overlap = strip->overlap * WIDTH;
    for (long at = 0; at < strip->margin * WIDTH; at += WIDTH) {
        const double *top = u + end - WIDTH - at;
        vec below = vec_select(next_to_last, vec_load(top - overlap), vec_load(top));
        vec above = vec_select(last, vec_load(u + at + overlap), vec_load(u + at));
        vec_store(u - WIDTH - at, strip->spread ? vec_from_left(below, below) : below);
        vec_store(u + end + at, strip->spread ? vec_from_right(above, above) : above);
    }
}

INLINE double tap_sum(const struct strip *strip, const struct rule *rule, size_t from, size_t to, double sum)
{
    for (const struct tap *tap = rule->taps + from; tap != rule->taps + to; tap++)
        sum += tap->weight * strip->level[tap->age].row[tap->at];
    return sum;
}

/* A whole row is stored, since a load has to wait long for a narrower store. */
INLINE void apply_rule(const struct strip *strip, const struct rule *rule)
{
    double *row = strip->level[0].row + rule->row * WIDTH;
    vec value = vec_of(tap_sum(strip, rule, rule->old_count, rule->count, rule->value));
    vec_store(row, strip->spread ? vec_select((lanes)(lane_numbers() == rule->lane), value, vec_load(row))
                                 : value);
}

LOOP void advance(struct strip *strip, long steps, const double *data, size_t data_stride)
{
    for (size_t step = 0; step < (size_t)steps; step++) {
        for (size_t k = 0; k < strip->rule_count; k++) {
            struct rule *rule = &strip->rules[k];
            double datum = rule->datum < 0 ? 0 : data[step * data_stride + (size_t)rule->datum];
            rule->value = tap_sum(strip, rule, 0, rule->old_count, datum);
        }
        struct level oldest = strip->level[strip->levels - 1];
        double *out = oldest.row + (oldest.raised ? -strip->margin : strip->margin) * WIDTH;
        sweep(strip, out, oldest.raised);
        for (int age = strip->levels - 1; age > 0; age--)
            strip->level[age] = strip->level[age - 1];
        strip->level[0] = (struct level){out, !oldest.raised};
        if (strip->ends)
            wrap(strip, out);
        for (size_t k = 0; k < strip->rule_count; k++)
            apply_rule(strip, &strip->rules[k]);
    }
}

#endif
