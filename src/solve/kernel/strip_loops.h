/* Steps on a strip. */
#ifndef PDECHECK_SOLVE_KERNEL_STRIP_LOOPS_H
#define PDECHECK_SOLVE_KERNEL_STRIP_LOOPS_H

#include "solve/kernel/row_loops.h"
#include "solve/kernel/strip.h"

/* `rows` new rows, from `at` doubles on. The first `span` taps begin at `window`, and share their loads.
 * Where no more follow, saying so spares each block a test. */
INLINE void sweep_block(const struct strip *strip, const struct turn *turn, const double *window,
                        const vec *weight, long span, bool more, double *out, long at, long rows)
{
    vec u[IN_FLIGHT + MAX_WINDOW - 1], sum[IN_FLIGHT];
    UNROLLED
    for (long r = 0; r < rows + span - 1; r++)
        u[r] = vec_load(window + at + r * WIDTH);
    UNROLLED
    for (long r = 0; r < rows; r++) {
        sum[r] = weight[0] * u[r];
        UNROLLED
        for (long k = 1; k < span; k++)
            sum[r] = vec_fma(weight[k], u[r + k], sum[r]);
    }
    for (size_t k = (size_t)span; more && k < turn->count; k++) {
        const struct tap *tap = &turn->taps[k];
        const double *in = strip->level[tap->age].row + tap->at + at;
        UNROLLED
        for (long r = 0; r < rows; r++)
            sum[r] = vec_fma(vec_of(tap->weight), vec_load(in + r * WIDTH), sum[r]);
    }
    UNROLLED
    for (long r = 0; r < rows; r++)
        vec_store(out + at + r * WIDTH, sum[r]);
}

INLINE void sweep_spanning(const struct strip *strip, const struct turn *turn, double *out, bool upwards,
                           long span)
{
    const long rows = REGISTERS == 32 || span == 1 ? IN_FLIGHT : IN_FLIGHT / 2, direction = upwards ? 1 : -1;
    const double *in = strip->level[turn->taps[0].age].row + turn->taps[0].at;
    vec weight[MAX_WINDOW];
    UNROLLED
    for (long k = 0; k < span; k++)
        weight[k] = vec_of(turn->taps[k].weight);

    long left = strip->rows, at = upwards ? 0 : (left - rows) * WIDTH;
    if (turn->count == (size_t)span)
        for (; left >= rows; left -= rows, at += direction * rows * WIDTH)
            sweep_block(strip, turn, in, weight, span, false, out, at, rows);
    for (; left >= rows; left -= rows, at += direction * rows * WIDTH)
        sweep_block(strip, turn, in, weight, span, true, out, at, rows);
    for (at += upwards ? 0 : (rows - 1) * WIDTH; left > 0; left--, at += direction * WIDTH)
        sweep_block(strip, turn, in, weight, span, true, out, at, 1);
}

INLINE void sweep(const struct strip *strip, const struct turn *turn, double *out, bool upwards)
{
    _Static_assert(MAX_WINDOW == 5, "each span has a case");
    switch (turn->window) {
    case 2:
        sweep_spanning(strip, turn, out, upwards, 2);
        break;
    case 3:
        sweep_spanning(strip, turn, out, upwards, 3);
        break;
    case 4:
        sweep_spanning(strip, turn, out, upwards, 4);
        break;
    case 5:
        sweep_spanning(strip, turn, out, upwards, 5);
        break;
    default:
        sweep_spanning(strip, turn, out, upwards, 1);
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
    const struct turn *turn = strip->turns, *last = turn + strip->turn_count - 1;
    for (size_t step = 0; step < (size_t)steps; step++, turn = turn == last ? strip->turns : turn + 1) {
        for (size_t k = 0; k < strip->rule_count; k++) {
            struct rule *rule = &strip->rules[k];
            double datum = rule->datum < 0 ? 0 : data[step * data_stride + (size_t)rule->datum];
            rule->value = tap_sum(strip, rule, 0, rule->old_count, datum);
        }
        for (size_t m = 0, shapes = (size_t)(strip->arrays - strip->levels); m < shapes; m++)
            turn->taps[turn->count - shapes + m].weight = data[step * data_stride + strip->amplitudes + m];
        struct level oldest = strip->level[strip->levels - 1];
        double *out = oldest.row + (oldest.raised ? -strip->margin : strip->margin) * WIDTH;
        sweep(strip, turn, out, oldest.raised);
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
