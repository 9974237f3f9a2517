/* The verdict of von Neumann's analysis, and its wording. */
#include "analysis/fourier/fourier.h"
#include "analysis/fourier/limit.h"
#include "analysis/fourier/path.h"
#include "analysis/step_number.h"
#include "base/buffer.h"
#include "base/number.h"

/* Where dt or dx is held fixed, growth of order dt is harmless only while it stays modest over the run. */
static const double HARMLESS_GAIN = 1e3;

/* Limits with a limiter on and off are the same if they agree as well as its texture lets them. */
static const double SAME_LIMIT = 1e-4;

/* Digits of a limit that the search vouches for, so that r = 1/2 is reported as just that. */
static const double LIMIT_DIGITS = 1e-7;
enum { SIMPLE_DENOMINATOR = 24 };

struct outlook {
    struct path_growth path;
    double limit;
};

static double tidy_limit(double limit, double unit)
{
    double simple = round(limit / unit * SIMPLE_DENOMINATOR) / SIMPLE_DENOMINATOR * unit;
    return fabs(simple - limit) <= LIMIT_DIGITS * limit ? simple : limit;
}

static double own_growth_rate(const struct fourier *f, struct wave wave)
{
    struct roots lambda;
    double ky = wave.b[1] == 0 ? 0 : wave.b[1] / f->grid->spacing[VAR_Y], rate = 0;
    int count = rates_at(f->rates, wave.b[0] / f->grid->spacing[VAR_X], ky, &lambda) ? lambda.count : 0;
    for (int i = 0; i < count; i++)
        rate = fmax(rate, creal(lambda.value[i]));
    return rate;
}

static bool finest_level_blows_up(const struct fourier *f, const struct outlook *outlook)
{
    struct wave wave = outlook->path.finest;
    if (!(wave_growth(wave) > 0))
        return false;
    double excess = log(wave.modulus) - own_growth_rate(f, wave) * f->grid->dt;
    bool short_wave = hypot(wave.b[0], wave.b[1]) > M_PI / 4;
    return (outlook->limit > 0 && short_wave) || excess * (double)f->grid->steps > log(HARMLESS_GAIN);
}

static struct outlook look(const struct fourier *f, struct waves *waves)
{
    struct outlook outlook = {.limit = tidy_limit(limit_find(waves, f->grid, f->unit), f->unit)};
    outlook.path =
        path_follow(waves, f->extremes.fastest.order > 1 ? f->extremes.fastest.order : 1, outlook.limit == 0);
    if (f->c->refine.path != PATH_JOINT && finest_level_blows_up(f, &outlook))
        outlook.path.kind = GROWTH_EXPONENTIAL;
    return outlook;
}

static enum answer is_stable(enum growth_kind kind)
{
    return kind == GROWTH_UNKNOWN ? ANSWER_UNKNOWN
                                  : answer_of(kind == GROWTH_NONE || kind == GROWTH_ORDER_DT);
}

/* Short waves turn a limiter off, so growth in that state is real. Growth that needs it on may be stopped
 * by the limiter itself, and proves nothing. */
static struct outlook look_with_limiter(struct fourier *f)
{
    struct outlook off = look(f, &f->rough), both = look(f, &f->waves);
    if (is_stable(off.path.kind) == ANSWER_YES && is_stable(both.path.kind) != ANSWER_YES)
        off.path.kind = GROWTH_UNKNOWN;
    if (both.limit < (1 - SAME_LIMIT) * off.limit)
        off.limit = both.limit > 0 ? both.limit : NAN;
    return off;
}

static void add_angle(struct buffer *out, double b)
{
    long p, q;
    if (b == 0 || !as_fraction(b / M_PI, SIMPLE_DENOMINATOR / 2, &p, &q)) {
        buffer_printf(out, "%.3g", b);
        return;
    }
    if (p != 1 && p != -1)
        buffer_printf(out, "%ld ", p);
    buffer_add(out, p == -1 ? "-pi" : "pi");
    if (q > 1)
        buffer_printf(out, "/%ld", q);
}

static void add_wave(struct buffer *out, const struct fourier *f, struct wave wave)
{
    buffer_add(out, " at k dx = ");
    add_angle(out, wave.b[0]);
    if (f->c->domain.dimension > 1) {
        buffer_add(out, ", k dy = ");
        add_angle(out, wave.b[1]);
    }
}

static void add_modulus(struct buffer *out, const struct fourier *f, struct wave wave)
{
    buffer_printf(out, wave.modulus < 1.01 ? "|G| = 1 + %.3g" : "|G| = %.4g",
                  wave.modulus < 1.01 ? wave.modulus - 1 : wave.modulus);
    add_wave(out, f, wave);
}

static void add_growth(struct buffer *out, const struct fourier *f, struct outlook outlook)
{
    struct path_growth path = outlook.path;
    bool grows = wave_growth(path.finest) > 0;
    if (path.kind == GROWTH_UNKNOWN) {
        buffer_add(out, "the roots do not decide");
    } else if (path.kind == GROWTH_NONE) {
        buffer_add(out, "no wave grows");
    } else if (path.kind == GROWTH_REPEATED_ROOT) {
        buffer_add(out, "two roots meet on the unit circle");
        add_wave(out, f, path.finest);
        buffer_add(out, ", and that wave grows with the number of steps");
    } else if (path.kind == GROWTH_ORDER_DT) {
        buffer_add(out, grows ? "growth is 1 + O(dt), which stays bounded: " : "growth is at most 1 + O(dt)");
    } else if (!grows) {
        buffer_add(out,
                   outlook.limit == 0
                       ? "growth is below round-off on the finest level, but its rate rises along this path"
                       : "no wave grows on the finest level, but some do further along this path");
    }
    if (grows && (path.kind == GROWTH_ORDER_DT || path.kind == GROWTH_EXPONENTIAL))
        add_modulus(out, f, path.finest);
}

static void add_limit(struct buffer *out, const struct fourier *f, struct outlook outlook)
{
    double limit = outlook.limit;
    const char *name = step_name_of(f->extremes.fastest);
    if (isinf(limit))
        buffer_add(out, "; there is no limit on dt");
    else if (limit == 0)
        buffer_add(out, outlook.path.kind == GROWTH_NONE ? " at this dt, but some do at smaller ones"
                                                         : "; some wave grows however small dt is");
    else if (limit > 0 && name)
        buffer_printf(out, "; the limit is %s = %.6g (dt = %.6g), and the finest level has %s = %.6g", name,
                      limit / f->unit, limit, name, f->grid->dt / f->unit);
    else if (limit > 0)
        buffer_printf(out, "; the limit is dt = %.6g, and the finest level has dt = %.6g", limit,
                      f->grid->dt);
}

static const char *freezing_note(const struct fourier *f)
{
    struct buffer out = buffer_in(f->results);
    if (*f->extremes.ranges)
        buffer_printf(&out, "coefficients are frozen at their worst values, with %s", f->extremes.ranges);
    else if (f->linear->uses & USES_POSITION)
        buffer_add(&out, "coefficients are frozen at their worst values");
    else
        buffer_add(&out, "the scheme is linearised about a constant state");
    if (f->limited)
        buffer_add(&out, "; its switches are tried both as at an extremum and as on a smooth slope");
    return out.text;
}

void fourier_stability(struct fourier *f, struct stability *stability)
{
    struct outlook outlook = f->limited ? look_with_limiter(f) : look(f, &f->waves);
    struct wave worst = outlook.path.finest;
    if (isnan(worst.modulus)) {
        stability->note = "the equations of a step are singular for every wave";
        return;
    }
    bool frozen = f->linear->uses & (USES_POSITION | USES_GRID);
    stability->stable = is_stable(outlook.path.kind);
    stability->evidence = frozen ? EVIDENCE_FROZEN : EVIDENCE_EXACT;
    stability->growth = outlook.path.kind;
    stability->note = frozen ? freezing_note(f) : NULL;
    stability->dt_limit = isinf(outlook.limit) ? NAN : outlook.limit;
    stability->unconditional = isnan(outlook.limit) ? ANSWER_UNKNOWN : answer_of(isinf(outlook.limit));
    stability->number_limit = step_name_of(f->extremes.fastest) ? stability->dt_limit / f->unit : NAN;
    stability->largest_modulus = fabs(worst.modulus - 1) <= worst.noise ? 1 : worst.modulus;
    for (int axis = 0; axis < f->c->domain.dimension && axis < 2; axis++)
        stability->worst_wave[axis] = worst.b[axis];
    stability->most_negative = worst.least_real;

    struct buffer summary = buffer_in(f->results);
    add_growth(&summary, f, outlook);
    add_limit(&summary, f, outlook);
    stability->summary = summary.text;
}
