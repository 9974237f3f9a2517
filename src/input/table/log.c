/* A program's log, which names each number where it stands: "N = 20, L2 error: 1.2e-3". */
#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "input/table/reader.h"

enum { LEAST_ROWS = 2, LEAST_PAIRS = 2 };

struct pairs {
    struct pair {
        const char *name;
        struct entry *entry;
    } * items;
    size_t count, numbers;
};

static const char *past_blanks(const char *c, const char *end)
{
    while (blank_length(c, (size_t)(end - c)))
        c += blank_length(c, (size_t)(end - c));
    return c;
}

static bool ends_value(const char *c, const char *end)
{
    bool in_number = *c == ',' && isdigit((unsigned char)c[-1]) && isdigit((unsigned char)c[1]);
    return c == end || blank_length(c, (size_t)(end - c)) || (strchr(",;|)", *c) && !in_number);
}

static struct pairs pairs_of(struct arena *arena, const struct line *line)
{
    struct pairs pairs = {0};
    const char *name = line->text.text;
    const char *end = name + line->text.length;
    for (const char *c = name; c < end && !line->comment && pairs.count < MAX_TABLE_COLUMNS; c++) {
        if (*c != '=' && *c != ':')
            continue;
        const char *value = past_blanks(c + 1, end);
        const char *stop = value;
        while (!ends_value(stop, end) && *stop != '=')
            stop++;
        struct cell named = cell_trimmed(name, (size_t)(c - name));
        struct entry entry = entry_of((struct cell){.text = value, .length = (size_t)(stop - value)});
        if (*c == ':' && *past_blanks(stop, end) == '=') { /* "level 2: N = 20" */
            name = c + 1;
            continue;
        }
        *PUSH(arena, pairs.items, pairs.count) =
            (struct pair){cell_text(arena, named), arena_copy(arena, &entry, 1, sizeof entry)};
        pairs.numbers += is_number(&entry);
        name = past_blanks(stop, end);
        name += name < end && strchr(",;|)", *name);
        c = name - 1;
    }
    return pairs;
}

/* Settings above a table may have this form too, so the table must be absent. */
bool log_applies(const struct reader *r)
{
    struct arena *scratch = arena_child(r->arena);
    size_t logged = 0;
    size_t plain = 0;
    for (const struct line *line = r->lines; line < r->lines + r->line_count; line++) {
        size_t numbers = pairs_of(scratch, line).numbers;
        logged += numbers >= LEAST_PAIRS;
        plain += !line->comment && numbers == 0 && line_numbers(line) >= LEAST_PAIRS;
    }
    arena_destroy(scratch);
    return logged >= LEAST_ROWS && plain < LEAST_ROWS;
}

static struct entry *entry_named(struct pairs pairs, const char *name)
{
    for (size_t i = 0; i < pairs.count; i++)
        if (strcasecmp(pairs.items[i].name, name) == 0)
            return pairs.items[i].entry;
    return NULL;
}

/* The line that names the columns: the fullest of the last run of lines that start alike. */
static struct pairs model_line(const struct reader *r, const struct pairs *lines)
{
    struct pairs model = {0};
    const struct pairs *before = NULL;
    for (const struct pairs *line = lines; line < lines + r->line_count; line++) {
        if (line->numbers < LEAST_PAIRS)
            continue;
        if (!before ||
            (strcasecmp(before->items->name, line->items->name) == 0 &&
             (line->numbers >= model.numbers || strcasecmp(model.items->name, line->items->name) != 0)))
            model = *line;
        before = line;
    }
    return model;
}

bool log_read(struct reader *r)
{
    struct pairs *lines = NEW(r->arena, struct pairs, r->line_count);
    for (size_t i = 0; i < r->line_count; i++)
        lines[i] = pairs_of(r->arena, &r->lines[i]);
    struct pairs model = model_line(r, lines);
    struct block block = {.names = NEW(r->arena, const char *, model.count), .width = model.count};
    for (size_t k = 0; k < model.count; k++)
        block.names[k] = model.items[k].name;
    for (size_t i = 0; i < r->line_count; i++) {
        const struct line *line = &r->lines[i];
        if (!model.count || !entry_named(lines[i], model.items->name)) {
            if (lines[i].numbers >= LEAST_PAIRS)
                reader_pass_over(r, line);
            continue;
        }
        bool follows = block.count && block.rows[block.count - 1].line + 1 == line && !line->after_gap;
        struct row row = {line, NEW(r->arena, struct entry *, model.count), .after_break = !follows};
        for (size_t k = 0; k < model.count; k++)
            row.entries[k] = entry_named(lines[i], block.names[k]);
        if (!reader_count_row(r, line))
            return false;
        *PUSH(r->arena, block.rows, block.count) = row;
    }
    *PUSH(r->arena, r->blocks, r->block_count) = block;
    return true;
}
