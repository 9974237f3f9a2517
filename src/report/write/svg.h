/* gnuplot's SVG, made fit to stand in a page by the hundred. */
#ifndef PDECHECK_REPORT_WRITE_SVG_H
#define PDECHECK_REPORT_WRITE_SVG_H

#include "base/buffer.h"

/* What the pictures of a page have drawn so far. It starts as zeros. */
struct svg_parts {
    const char **groups;
    size_t count;
};

/* The markers, which every picture defines alike: once for a page, from any of them. */
void svg_markers(struct buffer *out, const char *svg);

/* Its viewBox, without the quotes. */
const char *svg_view_box(struct arena *arena, const char *svg);

/* What it draws, without the root, the markers, or whatever the page's style sheet says for it. Black
 * becomes the colour of the page's text. Elements that draw nothing, or are not known, are left out, and
 * a large part that is among `parts` is referred to. */
void svg_content(struct buffer *out, const char *svg, struct svg_parts *parts);

#endif
