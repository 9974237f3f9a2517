/* Formulas -> a source file in C, Fortran or Python, with one self-contained function for each. */
#ifndef PDECHECK_FORMULA_EMIT_EMIT_H
#define PDECHECK_FORMULA_EMIT_EMIT_H

#include "base/buffer.h"
#include "formula/expr.h"

struct language;
extern const struct language language_c, language_fortran, language_python;

struct named_formula {
    const char *name;
    const struct expr *formula;
};

/* Formulas hold variables and EXPR_NAME leaves, each of which is an argument or a constant;
 * they hold no parameter, field or derivative. */
struct source_file {
    const char **comments; /* the lines of the opening comment */
    size_t comment_count;
    const struct expr **arguments; /* of every function */
    size_t argument_count;
    struct named_formula *constants; /* numbers, or formulas in numbers alone */
    size_t constant_count;
    struct named_formula *functions;
    size_t function_count;
};

/* A name that the language reserves, or cannot tell from another, gains an underscore. */
void emit_file(struct buffer *out, const struct source_file *file, const struct language *language);

#endif
