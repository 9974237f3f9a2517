/* The verdict rests on the last three or four levels above the round-off floor. Two models compete:
 *
 *     e = C h^p          the pairwise orders p agree:                    converges, if p > 0
 *     e = L + C h^q      the changes of e shrink, and point to L > 0:    stalls
 *
 * An error that rises and fits neither diverges, as does a leap on any level. All else is inconclusive. */
#include "study/order.h"

#include "base/number.h"

/* A floor is an estimate: up to this many times it, a level that breaks the trend is put down to it. */
static const double FLOOR_DOUBT = 10;
/* Such a level breaks the trend if it moves the order by half the usual tolerance of a claim. */
static const double TREND_BREAK = 0.05;
/* Halving h takes off 7% at this order. Less cannot be told from an error that stalls. */
static const double LEAST_ORDER = 0.1;
/* Below this order, halving h moves the error by about 1%: it is flat. */
static const double FLAT_ORDER = 0.02;
/* A settled order moves by at most this share of itself, and half an order. The next term of the error
 * at least halves with h, so the order has no further to go than it last moved. */
static const double SETTLED_SHARE = 0.2, SETTLED_MOST = 0.5;
/* An order that moves ever faster one way is leaving its value, so it is allowed half as much. */
static const double LEAVING_SHARE = 0.1;
/* How near a lone order must be to its witness: the usual tolerance of a claim. */
static const double WITNESS_TOLERANCE = 0.1;
/* One estimate of L shows a stall when it is this share of the error, and the order is as low as this. */
static const double STALL_SHARE = 0.75, STALL_ORDER = 0.75;
/* An order that rose by this much and has fallen back, but not below it, may only wobble, as it does with a
 * shock's place in its cell. */
static const double WOBBLE = 0.3;
/* Two estimates that agree this well show it sooner. Where L is only a term of lower order, even h^(1/3),
 * it falls by 20% or more from one to the next. */
static const double STEADY_LIMIT = 0.1, STEADY_SHARE = 0.25;
/* With a limit above this share, a falling order is not called settled. */
static const double DOUBTFUL_SHARE = 0.5;
/* A rising error stalls if it has come half way to its limit; one rise by this factor is growth. */
static const double RISE = 2;
/* A level this many times worse than all before it has blown up. Where the later ones converge, a change
 * of sign may have made the earlier ones small, so it takes more. */
static const double LEAP = 10, LEAP_BEFORE_CONVERGENCE = 100;
/* Three levels that halve h span all the digits of a double at order 26: no scheme shows more than this. */
static const double HIGHEST_ORDER = 24;
/* A level is round-off only if the trend of the coarser ones comes down to this many times its floor. */
static const double FLOOR_REACH = 30;
/* No ratio of doubles gives an order past this, with ratios of h from 1.1 up. */
static const double ORDER_BRACKET = 16384;

double order_between(struct order_point coarse, struct order_point fine)
{
    double order = (log(coarse.error) - log(fine.error)) / log(coarse.h / fine.h);
    return isfinite(order) ? order : NAN;
}

/* log((e^x - 1)/x), without overflow. */
static double log_growth(double x)
{
    return x == 0 ? 0 : fmax(x, 0) + log(-expm1(-fabs(x)) / fabs(x));
}

double order_of_changes(const double h[3], double coarse_change, double fine_change)
{
    double a = log(h[0] / h[1]);
    double b = log(h[1] / h[2]);
    double wanted = log(fabs(coarse_change)) - log(fabs(fine_change));
    if (!isfinite(wanted) || (coarse_change > 0) != (fine_change > 0) || !(a > 0 && b > 0))
        return NAN;
    /* The left side is (e^(ap) - 1)/(1 - e^(-bp)), which rises with p. */
    double low = -ORDER_BRACKET;
    double high = ORDER_BRACKET;
    for (int halving = 0; halving < 70; halving++) {
        double p = (low + high) / 2;
        if (log(a / b) + log_growth(a * p) - log_growth(-b * p) < wanted)
            low = p;
        else
            high = p;
    }
    return (low + high) / 2;
}

static bool within(struct order_point point, double floors)
{
    return point.error <= (isfinite(point.floor) ? floors * point.floor : 0);
}

/* Of the pair that ends at p. */
static double order_at(const struct order_point *p)
{
    return order_between(p[-1], p[0]);
}

/* L from the three levels that end at p; NaN unless the changes shrink. */
static double limit_at(const struct order_point *p)
{
    double change = p[0].error - p[-1].error;
    double q = order_of_changes((double[]){p[-2].h, p[-1].h, p[0].h}, p[-1].error - p[-2].error, change);
    return q > 0 ? p[0].error + change / expm1(q * log(p[-1].h / p[0].h)) : NAN;
}

/* The last three levels or more, seen from the finest. */
struct tail {
    const struct order_point *last;
    double order, before, earlier; /* the last three orders; the earliest may be NaN */
    double limit, limit_before;
};

static struct tail tail_of(const struct order_point *last, size_t count)
{
    return (struct tail){
        .last = last,
        .order = order_at(last),
        .before = order_at(last - 1),
        .earlier = count > 3 ? order_at(last - 2) : NAN,
        .limit = limit_at(last),
        .limit_before = count > 3 ? limit_at(last - 1) : NAN,
    };
}

static bool stalls(const struct tail *t)
{
    double largest = fmax(fabs(t->order), fabs(t->before));
    double share = t->limit / t->last->error;
    if (largest < FLAT_ORDER || (largest < LEAST_ORDER && t->order * t->before <= 0))
        return true;
    if (t->order < 0)
        return share <= RISE;
    bool wobbles = t->before > t->earlier + WOBBLE && t->order > WOBBLE;
    if (share >= STALL_SHARE && t->order < STALL_ORDER && !wobbles)
        return true;
    return share >= STEADY_SHARE && fabs(t->limit - t->limit_before) <= STEADY_LIMIT * t->limit;
}

static bool settled(const struct tail *t)
{
    double move = t->order - t->before;
    bool leaving = move / (t->before - t->earlier) > 1;
    double allowed = fmin((leaving ? LEAVING_SHARE : SETTLED_SHARE) * t->order, SETTLED_MOST);
    return t->order >= LEAST_ORDER && t->order <= HIGHEST_ORDER && fabs(move) <= allowed &&
           !(t->limit > DOUBTFUL_SHARE * t->last->error);
}

static bool grows(const struct tail *t)
{
    if (t->order < -FLAT_ORDER && t->before < -FLAT_ORDER)
        return true;
    return t->last->error > RISE * t->last[-1].error && t->last->error > t->last[-2].error;
}

static void judge_tail(struct arena *arena, const struct tail *t, struct convergence *c)
{
    if (stalls(t)) {
        c->outcome = OUTCOME_STALLS;
        c->limit = t->limit > 0 && t->limit <= RISE * t->last->error ? t->limit : t->last->error;
        c->reason = arena_printf(arena, "the error tends to about %.3g, not to zero", c->limit);
    } else if (settled(t)) {
        c->outcome = OUTCOME_CONVERGES;
        c->reason = arena_printf(arena, "the last two orders are %.2f and %.2f", t->before, t->order);
    } else if (grows(t)) {
        c->outcome = OUTCOME_DIVERGES;
        c->reason =
            arena_printf(arena, "the error grows from %.3g to %.3g", t->last[-1].error, t->last->error);
    } else {
        bool low = fabs(t->order) < LEAST_ORDER && fabs(t->before) < LEAST_ORDER;
        const char *why = low                        ? "the error hardly moves"
                          : t->order > HIGHEST_ORDER ? "no scheme gains so fast"
                                                     : "the order has not settled";
        c->reason =
            arena_printf(arena, "%s: the last two orders are %.2f and %.2f", why, t->before, t->order);
    }
}

/* Where the levels that round-off has spoilt begin. */
static size_t usable_end(const struct order_point *points, size_t count)
{
    size_t end = count;
    while (end > 0 && within(points[end - 1], FLOOR_DOUBT))
        end--;
    /* From here on, each level is near its floor. Keep those above it that follow the trend. */
    while (end < count && !within(points[end], 1) &&
           (end < 3 || fabs(order_at(&points[end]) - order_at(&points[end - 1])) <= TREND_BREAK))
        end++;
    return end;
}

/* The first level that is `factor` times worse than its floor and every coarser level, or 0. Where the
 * finest is `trusted`, a level must be that much worse than it too. */
static size_t find_leap(const struct order_point *points, size_t count, double factor, bool trusted)
{
    double largest = trusted ? points[count - 1].error : 0;
    for (size_t i = 1; i < count; i++) {
        largest = fmax(largest, points[i - 1].error);
        if (points[i].error > factor * largest && !within(points[i], factor))
            return i;
    }
    return 0;
}

/* A run that fails often reports an error of zero: a maximum that drops NaN does, and so do no steps. */
static void doubt_sudden_fall(struct arena *arena, const struct order_point *last, struct convergence *c)
{
    double due = last->error * pow(last[1].h / last->h, c->order);
    c->falls_suddenly = due > FLOOR_REACH * last[1].floor;
    if (!c->falls_suddenly)
        return;
    c->outcome = OUTCOME_INCONCLUSIVE;
    c->reason = arena_printf(
        arena, "the error falls to %.3g where its trend gives %.3g; see whether that level was run",
        last[1].error, due);
}

static struct convergence classify(struct arena *arena, const struct order_point *points, size_t count,
                                   double witness)
{
    struct convergence c = {
        .order = NAN, .usable = count, .limit = NAN, .reason = "there are too few levels"};
    for (size_t i = 0; i < count; i++)
        if (!isfinite(points[i].error)) {
            c.outcome = OUTCOME_DIVERGES;
            c.reason = "the error is not finite on some level";
            return c;
        }
    if (count == 0)
        return c;
    size_t end = c.usable = usable_end(points, count);
    if (end == 0) {
        c.outcome = OUTCOME_EXACT;
        c.reason = "the error is round-off on every level";
        return c;
    }

    const struct order_point *last = &points[end - 1];
    size_t run = 1;
    while (run < end && !within(points[end - 1 - run], 1))
        run++;
    if (run >= 2)
        c.order = order_at(last);
    if (run >= 3) {
        struct tail tail = tail_of(last, run);
        judge_tail(arena, &tail, &c);
    } else if (count == 2 && c.order >= LEAST_ORDER && fabs(c.order - witness) <= WITNESS_TOLERANCE) {
        c.outcome = OUTCOME_CONVERGES;
        c.reason = arena_printf(arena, "the one order, %.2f, agrees with %.3g", c.order, witness);
    } else {
        c.reason = run < count ? "too few levels lie above the round-off floor to show a settled order"
                               : "there are too few levels to show a settled order";
    }

    if (c.outcome == OUTCOME_CONVERGES && end < count)
        doubt_sudden_fall(arena, last, &c);

    /* A coarse level may be exact by chance, so a rise from there to a usable run is no leap. */
    size_t first = 0;
    while (run >= 3 && within(points[first], 1))
        first++;
    double factor = c.outcome == OUTCOME_CONVERGES ? LEAP_BEFORE_CONVERGENCE : LEAP;
    size_t leap = find_leap(points + first, end - first, factor, c.outcome == OUTCOME_STALLS);
    if (leap && c.outcome != OUTCOME_DIVERGES) {
        const struct order_point *p = &points[first + leap];
        c.outcome = OUTCOME_DIVERGES;
        c.limit = NAN;
        c.reason = arena_printf(arena, "the error leaps from %.3g to %.3g", p[-1].error, p->error);
    }
    return c;
}

struct convergence order_classify(struct arena *arena, const struct order_point *points, size_t count)
{
    return classify(arena, points, count, NAN);
}

/* With unequal ratios the differences do not fall like h^p, so they are rescaled until they do. */
struct convergence order_classify_differences(struct arena *arena, const struct order_point *points,
                                              size_t count, double witness)
{
    if (count < 2)
        return classify(arena, points, 0, NAN);
    struct order_point *scaled = arena_copy(arena, points, count, sizeof *points);
    for (size_t i = 2; i < count; i++) {
        const struct order_point *p = &points[i];
        double order = order_of_changes((double[]){p[-2].h, p[-1].h, p->h}, p[-1].error, p->error);
        double error = scaled[i - 1].error * pow(p->h / p[-1].h, order);
        if (error > 0 && isfinite(error))
            scaled[i] = (struct order_point){p->h, error, p->floor * (error / p->error)};
    }
    struct convergence c = classify(arena, scaled + 1, count - 1, witness);
    c.usable += c.usable > 0;
    if (c.outcome == OUTCOME_STALLS)
        c.reason = "the differences between levels do not tend to zero";
    return c;
}
