/* Which line names the columns. It may be a comment, and titles, units or group names may stand round it. */
#include <string.h>

#include "input/table/reader.h"

enum { LINES_SEARCHED = 12 };

static bool is_bracketed(const struct entry *entry)
{
    return entry->cell.length && strchr("([", *entry->cell.text);
}

/* Ways in which one name may hold blanks. Each says whether `entry` goes on with the one before it. */
typedef bool continues(const struct entry *entry);

static bool never(const struct entry *entry)
{
    (void)entry;
    return false;
}

static bool after_one_blank(const struct entry *entry)
{
    struct cell before = entry[-1].cell;
    return entry->cell.text == before.text + before.length + 1 && entry->cell.text[-1] == ' ';
}

static bool by_its_words(const struct entry *entry)
{
    return is_bracketed(entry) ||
           (cell_is_one_of(entry->cell, "error err norm order rate size spacing time ") &&
            cell_is_one_of(entry[-1].cell, "l1 l2 linf l_inf h1 max rms abs rel grid mesh cell cpu wall "));
}

static void join_names(struct line *line, continues *rule)
{
    for (size_t i = line->count; i-- > 1;)
        if (rule(&line->entries[i]))
            line_join(line, i - 1, 2);
}

/* Split `line` into one name for each column. With blanks, the first columns may go without. */
static bool fit(const struct reader *r, struct line *line, size_t width)
{
    static continues *const rules[] = {never, after_one_blank, is_bracketed, by_its_words};
    bool padded = r->separator == '\t' && line->count > width && line->entries[1].cell.length == 0;
    if (r->separator != ' ' && line->count > 1 && !padded && (!line->comment || line->count >= width))
        return true;
    for (const char *separator = ",;|\t"; *separator; separator++) {
        line_split(r->arena, line, *separator);
        if (line->count == width)
            return true;
    }
    for (size_t i = 0; i < COUNT(rules); i++) {
        line_split(r->arena, line, ' ');
        if (line->count > 1 && cell_is_one_of(line->entries->cell, "columns: fields: variables: ")) {
            line->entries++;
            line->count--;
        }
        join_names(line, rules[i]);
        if (line->count == width)
            return true;
    }
    line_split(r->arena, line, ' ');
    return r->separator == ' ' && !line->comment && line->count > 1 && line->count + 1 == width;
}

/* The heading that a line would make, and in *merit how much it looks like one. */
static struct heading heading_of(const struct reader *r, const struct line *line, size_t width, size_t *merit)
{
    struct line split = *line;
    struct heading heading = {.line = line};
    *merit = 0;
    if (!fit(r, &split, width) || is_number(split.entries))
        return heading;
    heading.count = split.count;
    heading.names = NEW(r->arena, const char *, split.count);
    for (size_t i = 0; i < split.count; i++) {
        if (is_gap(&split.entries[i]))
            continue;
        heading.names[i] = cell_text(r->arena, split.entries[i].cell);
        heading.names_grid |= role_gives_grid(name_role(r->arena, heading.names[i]));
        *merit += !is_bracketed(&split.entries[i]);
    }
    if (r->separator != ' ' && !line->comment && line->count < 2)
        *merit = 0; /* a title with as many words as there are columns */
    *merit += *merit && !line->comment;
    *merit += heading.names_grid ? MAX_TABLE_COLUMNS : 0;
    return heading;
}

struct heading heading_find(const struct reader *r, const struct line *first, const struct line *end,
                            size_t width)
{
    struct heading best = {0};
    size_t most = 0;
    for (const struct line *line = end; line > first && end - line < LINES_SEARCHED;) {
        size_t merit;
        struct heading heading = heading_of(r, --line, width, &merit);
        if (merit > most) {
            best = heading;
            most = merit;
        }
    }
    return best;
}
