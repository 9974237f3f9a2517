#include "input/numeral.h"

#include <float.h>
#include <math.h>

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    KEPT_DIGITS = 64,         /* far more than a double tells apart */
    LARGEST_EXPONENT = 99999, /* far past overflow, and no danger to a long */
    EXACT_POWERS = 22,        /* of ten, in a double */
    BARE_EXPONENT_DIGITS = 3, /* Fortran drops the E only to make room for a third digit */
};

struct scanner {
    const char *at, *end;
};

/* The value is digits * 10^scale. */
struct mantissa {
    char digits[KEPT_DIGITS + 1];
    int count;
    long scale;
    bool marked;
};

static const char *const minus_signs[] = {"-", "\u2212", "\u2013", "\u2010", "\u2011", "\u2012", NULL};

static inline bool take(struct scanner *s, const char *word)
{
    if (s->at == s->end || (*s->at | 0x20) != (*word | 0x20))
        return false;
    size_t length = strlen(word);
    if ((size_t)(s->end - s->at) < length || strncasecmp(s->at, word, length) != 0)
        return false;
    s->at += length;
    return true;
}

static bool take_any(struct scanner *s, const char *const *words)
{
    for (; *words; words++)
        if (take(s, *words))
            return true;
    return false;
}

static bool at_digit(const struct scanner *s)
{
    return s->at < s->end && *s->at >= '0' && *s->at <= '9';
}

static void skip_spaces(struct scanner *s)
{
    static const char *const spaces[] = {" ", "\u00a0", "\u2009", "\u202f", "\\,", NULL};
    while (take_any(s, spaces))
        continue;
}

/* -1, +1, or 0 if there is no sign. */
static int take_sign(struct scanner *s)
{
    return at_digit(s) ? 0 : take_any(s, minus_signs) ? -1 : take(s, "+");
}

static long with_digit(long value, long digit)
{
    return value < LARGEST_EXPONENT ? 10 * value + digit : value;
}

/* Gives the count of digits. */
static size_t take_whole(struct scanner *s, int sign, long *value)
{
    const char *start = s->at;
    for (*value = 0; at_digit(s); s->at++)
        *value = with_digit(*value, *s->at - '0');
    *value *= sign < 0 ? -1 : 1;
    return (size_t)(s->at - start);
}

static bool take_superscript(struct scanner *s, long *value)
{
    static const char *const raised[] = {"\u2070", "\u00b9", "\u00b2", "\u00b3", "\u2074",
                                         "\u2075", "\u2076", "\u2077", "\u2078", "\u2079"};
    struct scanner t = *s;
    bool negative = take(&t, "\u207b");
    if (!negative)
        take(&t, "\u207a");
    const char *start = t.at;
    *value = 0;
    for (long digit = 0; digit < 10;) {
        bool found = take(&t, raised[digit]);
        *value = found ? with_digit(*value, digit) : *value;
        digit = found ? 0 : digit + 1;
    }
    if (t.at == start)
        return false;
    *value *= negative ? -1 : 1;
    *s = t;
    return true;
}

/* What follows the 10 of a power. A PDF loses the raising, and then only a sign shows the exponent. */
static bool take_raised(struct scanner *s, bool sign_suffices, long *exponent)
{
    if (take_superscript(s, exponent))
        return true;
    bool caret = take(s, "^") || take(s, "**");
    const char *close = !caret ? NULL : take(s, "{") ? "}" : take(s, "(") ? ")" : NULL;
    int sign = take_sign(s);
    return (caret || (sign && sign_suffices)) && take_whole(s, sign, exponent) && (!close || take(s, close));
}

static bool lettered_exponent(struct scanner *s, long *exponent)
{
    return (take(s, "e") || take(s, "d") || take(s, "q")) && take_whole(s, take_sign(s), exponent);
}

static bool bare_exponent(struct scanner *s, long *exponent)
{
    int sign = take_sign(s);
    return sign && take_whole(s, sign, exponent) == BARE_EXPONENT_DIGITS && labs(*exponent) >= 100 &&
           !take(s, ".");
}

static bool bracketed_exponent(struct scanner *s, long *exponent)
{
    int sign = take(s, "(") ? take_sign(s) : 0;
    return sign && take_whole(s, sign, exponent) && take(s, ")");
}

static bool times_power_of_ten(struct scanner *s, long *exponent)
{
    static const char *const times[] = {"\u00d7", "x", "*", "\u00b7", "\u22c5", "\\times", "\\cdot", NULL};
    skip_spaces(s);
    if (!take_any(s, times))
        return false;
    skip_spaces(s);
    return take(s, "10") && take_raised(s, true, exponent);
}

static bool take_exponent(struct scanner *s, bool marked, long *exponent)
{
    static bool (*const forms[])(struct scanner *, long *) = {lettered_exponent, times_power_of_ten,
                                                              bracketed_exponent, bare_exponent};
    for (size_t i = 0; s->at < s->end && i < sizeof forms / sizeof *forms; i++) {
        struct scanner t = *s;
        if ((marked || forms[i] != bare_exponent) && forms[i](&t, exponent)) {
            *s = t;
            return true;
        }
    }
    *exponent = 0;
    return false;
}

static bool take_mantissa(struct scanner *s, char mark, struct mantissa *m)
{
    bool any = false;
    for (; s->at < s->end; s->at++) {
        if (*s->at == mark && !m->marked) {
            m->marked = true;
            continue;
        }
        if (!at_digit(s))
            break;
        any = true;
        m->scale -= m->marked;
        if (m->count == KEPT_DIGITS)
            m->scale++;
        else if (m->count || *s->at != '0')
            m->digits[m->count++] = *s->at;
    }
    return any;
}

static bool take_not_finite(struct scanner *s, struct numeral *numeral)
{
    static const char *const infinities[] = {"infinity", "inf", "1.#inf", "\u221e", "\\infty", NULL};
    static const char *const nans[] = {"nanq",    "nans",    "nan",    "qnan", "snan",
                                       "1.#qnan", "1.#snan", "1.#ind", NULL};
    static const char *const payloads[] = {"(ind)", "(snan)", NULL};
    if (take(s, "**")) {
        while (take(s, "*"))
            continue;
        *numeral = (struct numeral){.value = NAN, .asterisks = true};
        return true;
    }
    bool infinite = take_any(s, infinities);
    if (!infinite && !take_any(s, nans))
        return false;
    take_any(s, payloads);
    while (take(s, "0"))
        continue;
    *numeral = (struct numeral){.value = infinite ? INFINITY : NAN};
    return true;
}

static double power_of_ten(long exponent)
{
    static const double exact[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
                                   1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    if (labs(exponent) > EXACT_POWERS)
        return pow(10, (double)exponent);
    return exponent < 0 ? 1 / exact[-exponent] : exact[exponent];
}

/* Correctly rounded. Few digits and a small power are both exact, so one operation on them is too. */
static double value_of(const struct mantissa *m)
{
    if (m->count <= DBL_DIG && labs(m->scale) <= EXACT_POWERS) {
        double whole = 0;
        for (int i = 0; i < m->count; i++)
            whole = 10 * whole + (m->digits[i] - '0');
        return m->scale < 0 ? whole / power_of_ten(-m->scale) : whole * power_of_ten(m->scale);
    }
    char text[KEPT_DIGITS + 32]; /* "0DIGITSe-SCALE", written from its end: snprintf() is slow */
    char *start = text + sizeof text;
    *--start = '\0';
    for (long rest = labs(m->scale); rest || !*start; rest /= 10)
        *--start = (char)('0' + rest % 10);
    *--start = m->scale < 0 ? '-' : '+';
    *--start = 'e';
    start = memcpy(start - m->count, m->digits, (size_t)m->count);
    *--start = '0';
    return strtod(start, NULL);
}

static bool take_finite(struct scanner *s, char mark, struct numeral *numeral)
{
    struct mantissa m = {0};
    long exponent = 0;
    struct scanner power = *s;
    bool scaled = take(&power, "10") && take_raised(&power, false, &exponent);
    if (scaled) {
        m = (struct mantissa){.digits = "1", .count = 1};
        *s = power;
    } else if (take_mantissa(s, mark, &m)) {
        scaled = take_exponent(s, m.marked, &exponent);
    } else {
        return false;
    }
    m.scale += exponent;
    *numeral = (struct numeral){.value = value_of(&m), .whole = !m.marked && !scaled};
    if (isfinite(numeral->value)) {
        numeral->digits = m.count;
        numeral->unit = power_of_ten(m.scale);
    }
    return true;
}

size_t numeral_scan(const char *text, size_t length, char mark, struct numeral *numeral)
{
    struct scanner s = {text, text + length};
    int sign = take_sign(&s);
    bool ordinary = at_digit(&s) && !(s.end - s.at > 2 && s.at[2] == '#');
    if ((ordinary || !take_not_finite(&s, numeral)) && !take_finite(&s, mark, numeral))
        return 0;
    if (sign < 0)
        numeral->value = -numeral->value;
    return (size_t)(s.at - text);
}

bool numeral_read(const char *text, size_t length, char mark, struct numeral *numeral)
{
    return length > 0 && numeral_scan(text, length, mark, numeral) == length;
}
