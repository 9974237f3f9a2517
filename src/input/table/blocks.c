/* Which lines are rows. Most rows have their first number in one column, the anchor, and so must any other.
 * A row that is damaged stays a row: to pass over a finest grid that failed would be a false pass. */
#include <string.h>

#include "input/table/reader.h"

struct shape {
    size_t anchor, width;
};

static size_t first_number(const struct line *line)
{
    size_t i = 0;
    while (i < line->count && !is_number(&line->entries[i]))
        i++;
    return i;
}

static struct shape usual_shape(const struct reader *r)
{
    size_t anchors[MAX_TABLE_COLUMNS + 2] = {0};
    size_t widths[MAX_TABLE_COLUMNS + 2] = {0};
    struct shape shape = {0};
    for (const struct line *line = r->lines; line < r->lines + r->line_count; line++) {
        if (line->comment || line_numbers(line) < 2)
            continue;
        size_t anchor = first_number(line);
        shape.anchor = ++anchors[anchor] > anchors[shape.anchor] ? anchor : shape.anchor;
        shape.width = ++widths[line->count] >= widths[shape.width] ? line->count : shape.width;
    }
    return shape;
}

static bool sums_up(const struct line *line)
{
    static const char words[] = "total totals sum mean average order rate slope fit gci exact reference "
                                "extrapolated extrapolation richardson experiment summe gesamt ";
    struct cell word = line->entries->cell;
    word.length -= word.length && word.text[word.length - 1] == ':';
    return cell_is_one_of(word, words);
}

static bool is_row(const struct reader *r, const struct line *line, struct shape shape)
{
    size_t numbers = line_numbers(line);
    if (line->comment || numbers == 0 || sums_up(line))
        return false;
    bool labelled = r->separator == ' ' && shape.anchor > 0;
    if (labelled && numbers >= 2)
        return true;
    if (line->count <= shape.anchor)
        return false;
    const struct entry *anchor = &line->entries[shape.anchor];
    bool damaged = is_gap(anchor) || entry_has_digit(anchor);
    return is_number(anchor) || (damaged && (r->separator != ' ' || line->count == shape.width));
}

/* A block with fewer than two rows of two numbers is details of the run: "Re, 1000". */
static bool has_substance(const struct block *block)
{
    size_t full = 0;
    for (size_t i = 0; i < block->count && full < 2; i++)
        full += line_numbers(block->rows[i].line) >= 2;
    return full >= 2;
}

static bool same_text(const struct line *a, const struct line *b)
{
    return a && b && a->text.length == b->text.length && !memcmp(a->text.text, b->text.text, a->text.length);
}

/* The nearest line that is neither the heading nor a row in a comment. */
static const char *title_among(const struct reader *r, const struct line *first, const struct line *end,
                               const struct line *heading)
{
    for (const struct line *line = end; line-- > first;)
        if (line != heading && line->count && !is_number(line->entries)) {
            return cell_text(r->arena, line->count == 1 ? line->entries->cell
                                                        : cell_trimmed(line->text.text, line->text.length));
        }
    return NULL;
}

static enum role label_role(const struct reader *r, const struct row *row)
{
    const struct entry *label = row->entries[0];
    return label && label->kind == ENTRY_WORD ? name_role(r->arena, cell_text(r->arena, label->cell))
                                              : ROLE_UNKNOWN;
}

/* Whether the grids run along the first row, behind a name such as N. */
static bool lies_on_its_side(const struct reader *r, const struct block *block)
{
    bool sideways = block->count > 1 && block->count <= MAX_TABLE_COLUMNS &&
                    role_gives_grid(label_role(r, &block->rows[0])) &&
                    label_role(r, &block->rows[block->count - 1]) != label_role(r, &block->rows[0]);
    for (size_t column = 0; sideways && column < block->width; column++)
        sideways = !role_gives_grid(name_role(r->arena, block->names[column]));
    return sideways;
}

static struct block turned(const struct reader *r, const struct block *block)
{
    struct block turned = {.names = NEW(r->arena, const char *, block->count), .width = block->count};
    for (size_t k = 0; k < block->count; k++)
        turned.names[k] =
            is_gap(block->rows[k].entries[0]) ? NULL : cell_text(r->arena, block->rows[k].entries[0]->cell);
    for (size_t i = 1; i < block->width; i++) {
        struct row row = {.line = block->rows->line, .entries = NEW(r->arena, struct entry *, block->count)};
        for (size_t k = 0; k < block->count; k++)
            row.entries[k] = block->rows[k].entries[i];
        *PUSH(r->arena, turned.rows, turned.count) = row;
    }
    return turned;
}

/* The block that is being gathered. */
struct draft {
    struct block block;
    const struct line *first_above; /* its heading stands between this and its first row */
    const struct line *heading;
};

static bool finish(struct reader *r, struct draft *draft, bool keep)
{
    for (size_t i = 0; !keep && i < draft->block.count; i++)
        reader_pass_over(r, draft->block.rows[i].line);
    if (!keep)
        return true;
    if (!block_align(r, &draft->block, draft->first_above))
        return false;
    *PUSH(r->arena, r->blocks, r->block_count) =
        lies_on_its_side(r, &draft->block) ? turned(r, &draft->block) : draft->block;
    return true;
}

/* Without its names, which are not needed yet. */
static struct heading heading_above(const struct reader *r, const struct line *above, const struct line *line,
                                    struct shape shape)
{
    struct reader scratch = *r;
    scratch.arena = arena_child(r->arena);
    struct heading heading = heading_find(&scratch, above, line, line->count);
    if (!heading.names_grid && line->count < shape.width)
        heading = heading_find(&scratch, above, line, shape.width);
    arena_destroy(scratch.arena);
    return (struct heading){.line = heading.line, .names_grid = heading.names_grid};
}

/* `above` is the line after the last row. */
static bool add_row(struct reader *r, struct draft *draft, const struct line *above, struct line *line,
                    struct shape shape)
{
    if (line->count > MAX_TABLE_COLUMNS)
        return fail(r->error, reader_place(r, line->text),
                    "this row is past the limit of %d columns: keep those that you need", MAX_TABLE_COLUMNS);
    struct heading heading = heading_above(r, above, line, shape);
    bool solid = has_substance(&draft->block);
    bool fresh = heading.line && !same_text(heading.line, draft->heading);
    bool after_details = fresh && !solid && !heading.line->comment && !draft->heading;
    if (draft->block.count == 0 || after_details || (fresh && heading.names_grid)) {
        if (!finish(r, draft, solid || (draft->heading && draft->block.count > 1)))
            return false;
        *draft = (struct draft){.first_above = above, .heading = heading.names_grid ? heading.line : NULL};
    }
    bool heads = heading.names_grid || draft->block.count == 0;
    *PUSH(r->arena, draft->block.rows, draft->block.count) = (struct row){
        .line = line,
        .after_break = line->after_gap || above < line,
        .title = title_among(r, above, line, heads ? heading.line : NULL),
    };
    return true;
}

bool blocks_read(struct reader *r)
{

    struct shape shape = usual_shape(r);
    if (shape.width == 0)
        return fail(r->error, NOWHERE,
                    "%s: no line holds two numbers: a table has a row for each grid, with its size and an "
                    "error or a value, in plain numbers with no brackets and no k or M",
                    r->source->name);
    struct draft draft = {0};
    const struct line *above = r->lines;

    for (struct line *line = r->lines; line < r->lines + r->line_count; line++) {
        if (!is_row(r, line, shape)) {
            if (r->row_count && !line->comment && line_numbers(line))
                reader_pass_over(r, line);
            continue;
        }
        if (!reader_count_row(r, line) || !add_row(r, &draft, above, line, shape))
            return false;
        above = line + 1;
    }
    return r->row_count ? finish(r, &draft, true)
                        : fail(r->error, NOWHERE, "%s: no line is plainly a row: start each with its grid",
                               r->source->name);
}
