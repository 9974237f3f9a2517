#include "study/result.h"

#include <math.h>

struct case_result result_empty(const struct study_case *c)
{
    struct case_result result = {
        .c = c,
        .norm = NORM_L2,
        .outcome_reason = "nothing was measured",
        .order = {NAN, NAN, NAN},
        .expected_order = NAN,
        .verdict = {.predicted_order = NAN, .residual_order = NAN},
    };
    for (int side = 0; side < SIDE_COUNT; side++)
        result.verdict.side_order[side] = NAN;
    if (c) {
        result.name = c->name;
        result.file = c->file;
        result.todo = c->expect.todo;
        result.skip = c->expect.skip;
    }
    return result;
}

void result_fail(struct arena *arena, struct case_result *result, const struct error *error)
{
    result->ok = false;
    result->error = arena_copy(arena, error, 1, sizeof *error);
}

void result_check(struct arena *arena, struct case_result *result, const char *name, bool ok,
                  const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *detail = arena_vprintf(arena, format, arguments);
    va_end(arguments);
    *PUSH(arena, result->checks, result->check_count) = (struct check){name, ok, detail};
    result->ok = result->ok && ok;
}

void result_note(struct arena *arena, struct case_result *result, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *note = arena_vprintf(arena, format, arguments);
    va_end(arguments);
    *PUSH(arena, result->notes, result->note_count) = note;
}

bool result_all_solved(const struct case_result *result)
{
    for (size_t i = 0; i < result->level_count; i++)
        if (result->levels[i].solution.end == SOLUTION_FAILED)
            return false;
    return true;
}

void suite_sum_up(struct suite_result *suite)
{
    suite->ok = true;
    suite->bad_input = false;
    for (size_t i = 0; i < suite->count; i++) {
        const struct case_result *result = &suite->cases[i];
        suite->bad_input = suite->bad_input || result->error;
        suite->ok = suite->ok && !result->error && (result->ok || result->todo);
    }
}
