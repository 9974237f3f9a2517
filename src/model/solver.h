/* The user's own program, in place of a scheme. */
#ifndef PDECHECK_MODEL_SOLVER_H
#define PDECHECK_MODEL_SOLVER_H

#include "model/expectation.h"

enum placeholder {
    PLACEHOLDER_CELLS,
    PLACEHOLDER_NX, /* + axis */
    PLACEHOLDER_NY,
    PLACEHOLDER_NZ,
    PLACEHOLDER_DX, /* + axis */
    PLACEHOLDER_DY,
    PLACEHOLDER_DZ,
    PLACEHOLDER_DT,
    PLACEHOLDER_STEPS,
    PLACEHOLDER_T_START,
    PLACEHOLDER_T_END,
    PLACEHOLDER_LEVEL,
    PLACEHOLDER_DIR,
    PLACEHOLDER_INPUT,
    PLACEHOLDER_BUILD,
    PLACEHOLDER_HERE,
    PLACEHOLDER_COUNT
};

/* Text with blanks to fill in: each piece is some text, and then a value. */
struct form {
    struct form_piece {
        const char *text;
        size_t length;
        enum placeholder placeholder; /* PLACEHOLDER_COUNT for none */
        const struct expr *parameter; /* in place of a placeholder; may be NULL */
    } * pieces;
    size_t count; /* 0 for a key that was not given */
};

struct command_line {
    const char *text; /* as typed, for display */
    struct form *words;
    size_t count;
};

struct input_template {
    const char *name; /* of the filled copy, in {dir} */
    struct form text;
};

/* What a column may hold: the axes x, y, z and t, then these. */
enum { COLUMN_WEIGHT = AXIS_COUNT, COLUMN_FIELD /* + field */ };

/* Where the user says that a column is. With neither, it goes by its own name, or by its order. */
struct column_choice {
    const char *name;
    size_t number; /* from 1 */
};

/* A number to pick out of the log. */
struct log_pattern {
    const char *name, *pattern;
    bool is_error;  /* an error norm, and not a quantity that tends to some limit */
    enum norm norm; /* of an error; NORM_COUNT if its name does not say */
    struct place place;
};

struct solver {
    struct command_line command; /* no words where a callback does the solving */
    const char *case_folder;     /* absolute: {here} */
    struct form folder;          /* where the command runs, as seen from the case's folder */
    struct form output;          /* as seen from where it runs */
    struct input_template *templates;
    size_t template_count;
    struct column_choice *columns; /* by what they hold; NULL if the user says nothing */
    bool columns_listed;           /* all that the table holds were named: the others are absent */
    struct log_pattern *patterns;
    size_t pattern_count;
    const struct log_pattern *time_pattern; /* NULL for a line "t = ..." */
    double timeout;                         /* seconds for each command; 0 for none */
    unsigned placeholders;                  /* see solver_uses() */

    struct command_line *requirements; /* the case is skipped unless each succeeds */
    size_t requirement_count;
    struct command_line *builds; /* run once, before the levels */
    size_t build_count;
    /* Set in a copy, by external_prepare(). */
    const char *build_folder, *build_failure;

    struct place place;
};

/* Whether the command or a template holds the placeholder, itself or through a parameter such as r. */
static inline bool solver_uses(const struct solver *solver, enum placeholder placeholder)
{
    return solver->placeholders >> placeholder & 1;
}

/* Whether the program is told its time step, so that an experiment may change it. */
static inline bool solver_takes_step(const struct solver *solver)
{
    return solver_uses(solver, PLACEHOLDER_DT) || solver_uses(solver, PLACEHOLDER_STEPS);
}

#endif
