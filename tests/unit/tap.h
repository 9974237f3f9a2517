/* TAP for the unit tests: each file is a program that makes checks and returns tap_done(). */
#ifndef PDECHECK_TESTS_TAP_H
#define PDECHECK_TESTS_TAP_H

#include <math.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

static int tap_count, tap_failures;

__attribute__((format(printf, 2, 3))) static inline bool ok(bool passed, const char *name, ...)
{
    va_list arguments;
    va_start(arguments, name);
    char text[512];
    vsnprintf(text, sizeof text, name, arguments);
    va_end(arguments);
    for (char *c = strpbrk(text, "#\n"); c; c = strpbrk(c, "#\n"))
        *c = ' ';
    printf("%s %d - %s\n", passed ? "ok" : "not ok", ++tap_count, text);
    if (!passed)
        fprintf(stderr, "# failed: %s\n", text);
    tap_failures += !passed;
    return passed;
}

/* Within an absolute tolerance. NaN is near nothing. */
static inline bool near(double got, double wanted, double tolerance, const char *name)
{
    bool passed = ok(fabs(got - wanted) <= tolerance, "%s", name);
    if (!passed)
        fprintf(stderr, "#   got %.17g, wanted %.17g within %g\n", got, wanted, tolerance);
    return passed;
}

static inline bool same_text(const char *got, const char *wanted, const char *name)
{
    bool passed = ok(got && strcmp(got, wanted) == 0, "%s", name);
    if (!passed)
        fprintf(stderr, "#   got '%s', wanted '%s'\n", got ? got : "(null)", wanted);
    return passed;
}

static inline bool contains(const char *got, const char *part, const char *name)
{
    bool passed = ok(got && strstr(got, part), "%s", name);
    if (!passed)
        fprintf(stderr, "#   '%s' lacks '%s'\n", got ? got : "(null)", part);
    return passed;
}

static inline int tap_done(void)
{
    printf("1..%d\n", tap_count);
    return tap_failures != 0;
}

#endif
