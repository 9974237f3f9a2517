/* One self-contained HTML page with its plots.
 *
 * Append HTML to `body`. The style sheet knows headings, <section class="card">, <p class="quiet">,
 * <div class="plots"> around figures, <pre>, and the tables of sheet_html(). */
#ifndef PDECHECK_REPORT_WRITE_PAGE_H
#define PDECHECK_REPORT_WRITE_PAGE_H

#include "base/limits.h"
#include "report/write/figure.h"
#include "study/finding.h"

struct page {
    struct arena *arena;
    const char *title;
    const char *header; /* HTML above the body, for what is known only after it; may be NULL */
    struct buffer body;
    struct figure *figures; /* for page_write() to draw */
    size_t figure_count;
};

struct page page_in(struct arena *arena, const char *title);

/* <tag>text</tag>; `tag` may carry attributes. */
void page_element(struct page *page, const char *tag, const char *text);

enum badge { BADGE_GOOD, BADGE_BAD, BADGE_NEUTRAL };

/* A word with a sign and a colour: "pass", "fail". */
void page_badge(struct page *page, enum badge kind, const char *word);

void page_findings(struct page *page, const struct findings *findings);

/* A figure, here. A plot with no point to draw is left out. */
void page_plot(struct page *page, const struct plot *plot);

/* Write FOLDER/index.html, and each plot with its data and script under FOLDER/plots. *warning is set, or
 * NULL: it tells of plots that gnuplot did not draw. Only what an earlier call wrote, and nobody has
 * changed since, is ever replaced. */
bool page_write(struct page *page, const char *folder, const struct budget *budget, const char **warning,
                struct error *error);

#endif
