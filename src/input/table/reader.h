/* The steps of table_read():
 *
 *     text -> lines -> blocks of rows under their names -> the columns to judge -> zones -> series
 */
#ifndef PDECHECK_INPUT_TABLE_READER_H
#define PDECHECK_INPUT_TABLE_READER_H

#include "input/table/entry.h"
#include "input/table/names.h"

/* A line that says something: empty ones and rules are left out. */
struct line {
    struct cell text; /* without the sign of a comment, a comment at its end, or a frame */
    long number;
    bool comment;
    bool after_gap;
    struct entry *entries; /* without empty ones at the end */
    size_t count;
};

struct row {
    const struct line *line;
    struct entry **entries; /* by column; NULL where the line has none */
    bool after_break;       /* something stands between it and the row before */
    const char *title;      /* what stands there, or NULL */
};

/* Rows under one heading, or one of Tecplot's zones. */
struct block {
    const char *name;   /* NULL unless the file gives one */
    const char **names; /* by column; NULL for one that has none */
    size_t width;
    struct row *rows;
    size_t count;
};

struct reader {
    struct arena *arena;
    const struct source *source;
    const struct table_request *request;
    struct table *table;
    struct error *error;
    struct line *lines;
    size_t line_count;
    char separator; /* as for splitter_of() */
    struct block *blocks;
    size_t block_count, row_count;
};

static inline struct place reader_place(const struct reader *r, struct cell cell)
{
    return (struct place){r->source, (size_t)(cell.text - r->source->text)};
}

static inline bool is_number(const struct entry *entry)
{
    return entry && entry->kind == ENTRY_NUMBER;
}

static inline bool is_gap(const struct entry *entry)
{
    return !entry || entry->kind == ENTRY_GAP;
}

/* lines.c */
void lines_read(struct reader *r);
void lines_split(struct reader *r);
void line_split(struct arena *arena, struct line *line, char separator);
size_t line_numbers(const struct line *line);
/* Make one entry of `count` neighbours. */
void line_join(struct line *line, size_t first, size_t count);

/* Note that a line with numbers in it is no row. */
void reader_pass_over(struct reader *r, const struct line *line);
/* False past the limit of rows. */
bool reader_count_row(struct reader *r, const struct line *line);

/* tecplot.c, log.c and blocks.c: each fills r->blocks. */
bool tecplot_applies(const struct reader *r);
bool tecplot_read(struct reader *r);
bool log_applies(const struct reader *r);
bool log_read(struct reader *r);
bool blocks_read(struct reader *r);

/* heading.c */
struct heading {
    const struct line *line; /* NULL if none was found */
    const char **names;
    size_t count;
    bool names_grid;
};

/* The best heading for rows of `width` cells among the lines from `first` up to `end`. */
struct heading heading_find(const struct reader *r, const struct line *first, const struct line *end,
                            size_t width);

/* align.c: name the block's columns and give each row its entries. */
bool block_align(struct reader *r, struct block *block, const struct line *first_above);

/* marks.c: give each number its one reading. */
bool marks_settle(struct reader *r);

/* columns.c */
struct choice {
    size_t size; /* the column that gives the grid */
    bool counts, in_time;
    int dimension; /* 0 unless something says it */
    struct judged_column {
        size_t column;
        enum series_kind kind;
    } * judged;
    size_t judged_count;
};

bool columns_choose(struct reader *r, const struct block *block, struct choice *choice);

bool choice_judges(const struct choice *choice, size_t column);

/* Its name, or "column 3". */
const char *column_name(struct arena *arena, const struct block *block, size_t column);

/* zones.c */
struct zone {
    const char *name; /* may be NULL */
    struct row *rows; /* coarsest first, one for each grid */
    size_t count;
};

/* Every row of the block must give a grid. */
bool zones_find(struct reader *r, const struct block *block, const struct choice *choice, struct zone **zones,
                size_t *count);

#endif
