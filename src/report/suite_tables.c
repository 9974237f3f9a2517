/* The results as tables to paste or to load: Markdown, LaTeX and CSV. */
#include <math.h>

#include "report/formats.h"
#include "report/section.h"
#include "report/write/escape.h"

static void add_case(struct buffer *out, enum format format, const struct case_result *result)
{
    enum standing standing = standing_of(result);
    const char *verdict = standing_names[standing];
    if (standing == STANDING_SKIP || standing == STANDING_TODO)
        verdict = arena_printf(out->arena, "%s (%s)", verdict, result->skip ? result->skip : result->todo);
    struct sheet sheet = level_sheet(out->arena, result);
    section_write(out, format, result->name, result->level_count ? &sheet : NULL, verdict,
                  describe_case(out->arena, result));
}

void suite_markdown(struct buffer *out, const struct suite_result *suite)
{
    if (suite->count != 1)
        buffer_printf(out, "**%s**\n\n", describe_suite(out->arena, suite));
    for (size_t i = 0; i < suite->count; i++)
        add_case(out, FORMAT_MARKDOWN, &suite->cases[i]);
}

void suite_latex(struct buffer *out, const struct suite_result *suite)
{
    latex_begin(out);
    for (size_t i = 0; i < suite->count; i++)
        add_case(out, FORMAT_LATEX, &suite->cases[i]);
    latex_end(out);
}

static void add_csv_level(struct sheet *sheet, const struct case_result *result,
                          const struct level_result *level)
{
    const struct solution *s = &level->solution;
    bool steady = s->grid.domain.steady;
    const double numbers[] = {
        s->grid.spacing[0],
        steady ? NAN : s->grid.dt,
        steady ? NAN : (double)s->grid.steps,
        steady ? NAN : s->t,
        result->number_name ? level->number : NAN,
        s->iterations ? (double)s->iterations : NAN,
    };
    sheet_text(sheet, describe_cells(sheet->arena, &s->grid));
    for (size_t i = 0; i < COUNT(numbers); i++)
        sheet_number(sheet, numbers[i], 'g', 1);
    for (int norm = 0; norm < NORM_COUNT; norm++)
        sheet_number(sheet, reported_error(result, level)[norm], 'g', 1);
    for (int norm = 0; norm < NORM_COUNT; norm++)
        sheet_number(sheet, level->order[norm], 'g', 1);
    for (int norm = 0; norm < NORM_COUNT; norm++)
        sheet_number(sheet, result->compared ? level->error[norm] : NAN, 'g', 1);
}

/* One row for each level, and one for a case that has none. */
void suite_csv(struct buffer *out, const struct suite_result *suite)
{
    static const char *const headings[] = {
        "case",     "file",     "verdict",     "outcome",    "cells",     "dx",          "dt",
        "steps",    "t",        "step_number", "iterations", "error_l1",  "error_l2",    "error_linf",
        "order_l1", "order_l2", "order_linf",  "change_l1",  "change_l2", "change_linf",
    };
    struct sheet sheet = {.arena = out->arena};
    for (size_t i = 0; i < COUNT(headings); i++)
        sheet_column(&sheet, headings[i]);
    for (size_t i = 0; i < suite->count; i++) {
        const struct case_result *result = &suite->cases[i];
        for (size_t k = 0; k == 0 || k < result->level_count; k++) {
            sheet_text(&sheet, result->name);
            sheet_text(&sheet, result->file);
            sheet_text(&sheet, standing_names[standing_of(result)]);
            if (result->level_count) {
                sheet_text(&sheet, outcome_names[result->outcome]);
                add_csv_level(&sheet, result, &result->levels[k]);
            }
            while (sheet.count % sheet.columns)
                sheet_text(&sheet, NULL);
        }
    }
    sheet_write(out, &sheet, FORMAT_CSV);
}
