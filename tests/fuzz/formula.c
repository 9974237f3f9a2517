/* Formulas and equations: what parses is printed, and must parse back to the same text. */
#include <string.h>

#include "formula/parse.h"
#include "formula/print.h"
#include "formula/tidy.h"
#include "formula/value.h"
#include "target.h"

static void exercise(struct arena *arena, const struct expr *e)
{
    struct error error;
    const char *text = expr_text(arena, e);
    const struct expr *again = parse_formula(arena, text, NOWHERE, &error);
    /* Printing may add the bracket that passes the limit on nesting. */
    promise(again || strstr(error.text, "limit"), "a printed formula parses");
    promise(!again || strcmp(expr_text(arena, again), text) == 0, "a printed formula parses to itself");
    expr_tidy(arena, e);
    if (!(e->uses & USES_SUM)) /* a series may rightly take a million terms */
        expr_value(e, (double[VARIABLE_COUNT]){0});
}

bool fuzz_text(struct arena *arena, const struct source *source, struct error *error)
{
    struct place start = {source, 0};
    struct statement statement;
    if (parse_statement(arena, source->text, start, &statement, error)) {
        exercise(arena, statement.left);
        exercise(arena, statement.right);
    }
    const struct expr *e = parse_formula(arena, source->text, start, error);
    if (e)
        exercise(arena, e);
    return e;
}
