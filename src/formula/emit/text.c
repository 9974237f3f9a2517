/* The text of one formula or statement. Every number is real, so that 1/2 is a half; only a whole exponent
 * is not, since Fortran raises a negative base to nothing else. A sign never follows an operator. */
#include <string.h>

#include "base/number.h"
#include "formula/emit/language.h"
#include "formula/print.h"

enum {
    LINE_WIDTH = 79, /* Python's custom, and well inside Fortran's 132 */
    INDENT = 4,
    DEEPEST_INDENT = 10,
    LARGEST_WHOLE_EXPONENT = 1000000, /* fits any Fortran integer */
};

const char *pattern_fill(struct arena *arena, const char *pattern, const char *a, const char *b)
{
    struct buffer out = buffer_in(arena);
    for (const char *c = pattern; *c; c++) {
        if (*c == '$')
            buffer_add(&out, *++c == '1' ? a : b);
        else
            buffer_add_char(&out, *c);
    }
    return out.text;
}

/* How good a place for a line to end is the one before `c`: 0 is none. */
static int break_merit(const char *c)
{
    bool exponent_sign = c[-1] == 'e' && (c[-2] == '.' || (c[-2] >= '0' && c[-2] <= '9'));
    if (*c == ' ' && (c[1] == '+' || c[1] == '-' || c[-1] == ',') && !exponent_sign)
        return 3;
    if ((*c == '*' && c[1] != '*' && c[-1] != '*') || (*c == '/' && c[1] != '='))
        return 2;
    return *c == ' ' || c[-1] == '(' || *c == ')';
}

/* The best place in the second half of the room, or else the first one after it. */
static const char *line_end(const char *text, size_t room)
{
    const char *best = NULL;
    for (const char *c = text + room / 2; *c && (c <= text + room || !best); c++)
        if (break_merit(c) && (!best || break_merit(c) >= break_merit(best)))
            best = c;
    return best;
}

void emit_statement(struct buffer *out, const struct language *language, int depth, const char *text)
{
    int indent = INDENT * (depth < DEEPEST_INDENT || language->brackets_breaks ? depth : DEEPEST_INDENT);
    const char *bracket = language->brackets_breaks ? strchr(text, '(') : text;
    for (int margin = indent;; margin = indent + 2 * INDENT) {
        size_t room = (size_t)(margin < LINE_WIDTH / 2 ? LINE_WIDTH - margin : LINE_WIDTH / 2);
        const char *end = strlen(text) > room ? line_end(text, room - strlen(language->line_break)) : NULL;
        if (!end || !bracket || end <= bracket || !end[1]) {
            buffer_printf(out, "%*s%s\n", margin, "", text);
            return;
        }
        buffer_printf(out, "%*s%.*s%s\n", margin, "", (int)(end - text), text, language->line_break);
        text = end + (*end == ' ');
    }
}

static const char *number(struct arena *arena, const struct language *language, double value)
{
    struct number_text digits = shortest(value);
    const char *real = arena_printf(arena, "%s%s", digits.text, strpbrk(digits.text, ".e") ? "" : ".0");
    return pattern_fill(arena, language->real, real, NULL);
}

static bool is_operator(const struct language *language, const struct expr *e)
{
    return (e->kind >= EXPR_ADD && e->kind <= EXPR_DIVIDE) || (e->kind == EXPR_POWER && language->power);
}

/* `e` in brackets unless it binds at least as tightly as `least`. */
static const char *operand(struct arena *arena, const struct language *language, const struct expr *e,
                           enum precedence least, bool after_operator)
{
    const char *text = emit_value(arena, language, e);
    bool call = e->count > 0 && e->kind != EXPR_NEGATE && !is_operator(language, e);
    bool bare = call || (expr_precedence(e) >= least && !(after_operator && *text == '-'));
    return bare ? text : arena_printf(arena, "(%s)", text);
}

static const char *power(struct arena *arena, const struct language *language, const struct expr *e)
{
    const char *base = operand(arena, language, e->arg[0], PRECEDENCE_ATOM, false);
    double n = e->arg[1]->kind == EXPR_NUMBER ? e->arg[1]->value : NAN;
    if (n == floor(n) && fabs(n) <= LARGEST_WHOLE_EXPONENT)
        return arena_printf(arena, n < 0 ? "%s%s(%.0f)" : "%s%s%.0f", base, language->power, n);
    return arena_printf(arena, "%s%s%s", base, language->power,
                        operand(arena, language, e->arg[1], PRECEDENCE_ATOM, true));
}

const char *emit_condition(struct arena *arena, const struct language *language, const struct expr *e)
{
    const char *sign = e->kind == EXPR_NOT_EQUAL ? language->not_equal
                       : e->kind == EXPR_EQUAL   ? "=="
                                                 : operation_name(e->kind);
    return arena_printf(arena, "%s %s %s", emit_value(arena, language, e->arg[0]), sign,
                        emit_value(arena, language, e->arg[1]));
}

const char *emit_value(struct arena *arena, const struct language *language, const struct expr *e)
{
    if (e->count == 0)
        return e->kind == EXPR_NUMBER ? number(arena, language, e->value) : e->name;
    if (is_comparison(e))
        return pattern_fill(arena, language->truth, emit_condition(arena, language, e), NULL);
    if (e->kind == EXPR_NEGATE)
        return arena_printf(arena, "-%s", operand(arena, language, e->arg[0], PRECEDENCE_PRODUCT, true));
    if (e->kind == EXPR_POWER && language->power)
        return power(arena, language, e);
    if (is_operator(language, e)) {
        enum precedence own = expr_precedence(e);
        return arena_printf(arena, own == PRECEDENCE_SUM ? "%s %s %s" : "%s%s%s",
                            operand(arena, language, e->arg[0], own, false), operation_name(e->kind),
                            operand(arena, language, e->arg[1], own + 1, true));
    }
    const char *pattern = language->operation[e->kind];
    if (!pattern)
        pattern = arena_printf(arena, e->count == 1 ? "%s($1)" : "%s($1, $2)", operation_name(e->kind));
    return pattern_fill(arena, pattern, emit_value(arena, language, e->arg[0]),
                        e->count > 1 ? emit_value(arena, language, e->arg[1]) : NULL);
}
