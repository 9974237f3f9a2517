#include "report/manufactured.h"

#include "formula/print.h"

static const char *with_suffix(struct arena *arena, const char *name, const char *suffix)
{
    return arena_printf(arena, "%s%s%s", name, *suffix ? "_" : "", suffix);
}

static void add_line(struct buffer *out, const char *name, const struct expr *formula)
{
    buffer_printf(out, "%s = %s\n", name, expr_text(out->arena, formula));
}

void manufactured_text(struct buffer *out, const struct manufactured *m)
{
    const struct manufactured_field *end = m->fields + m->field_count;
    for (const struct manufactured_field *field = m->fields; field < end; field++)
        buffer_printf(out, "# %s\n", field->equation);
    for (size_t i = 0; i < m->constant_count; i++)
        add_line(out, m->constants[i].name, m->constants[i].formula);
    for (const struct manufactured_field *field = m->fields; field < end; field++)
        add_line(out, field->source_name, field->source);
    for (const struct manufactured_field *field = m->fields; field < end; field++)
        for (size_t i = 0; i < field->derivative_count; i++)
            add_line(out, with_suffix(out->arena, field->name, field->derivatives[i].letters),
                     field->derivatives[i].formula);
}

static void add_comment(struct arena *arena, struct source_file *file, const char *text)
{
    *PUSH(arena, file->comments, file->comment_count) = text;
}

static void add_field(struct arena *arena, struct source_file *file, const struct manufactured_field *field,
                      const char *suffix)
{
    const char *source = with_suffix(arena, "source", suffix);
    const char *exact = with_suffix(arena, "exact", suffix);
    add_comment(arena, file, "");
    add_comment(arena, file, field->equation);
    add_comment(arena, file,
                arena_printf(arena, "%s is %s(), and %s is %s() = %s", field->source_name, source,
                             field->name, exact, expr_text(arena, field->derivatives->formula)));
    *PUSH(arena, file->functions, file->function_count) = (struct named_formula){source, field->source};
    for (size_t i = 0; i < field->derivative_count; i++)
        *PUSH(arena, file->functions, file->function_count) = (struct named_formula){
            with_suffix(arena, exact, field->derivatives[i].letters), field->derivatives[i].formula};
}

void manufactured_code(struct buffer *out, const struct manufactured *m, const struct language *language)
{
    struct source_file file = {
        .arguments = m->arguments,
        .argument_count = m->argument_count,
        .constants = m->constants,
        .constant_count = m->constant_count,
    };
    add_comment(out->arena, &file, "A manufactured solution, written by pdecheck mms.");
    for (size_t i = 0; i < m->field_count; i++)
        add_field(out->arena, &file, &m->fields[i], m->field_count > 1 ? m->fields[i].name : "");
    emit_file(out, &file, language);
}
