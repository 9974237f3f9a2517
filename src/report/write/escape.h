/* Users' text, kept as text in each format. NULL counts as empty, and a byte that is not UTF-8 as U+FFFD.
 * Where a format cannot hold a control character, it is spelt out: \n, \x1b. */
#ifndef PDECHECK_REPORT_WRITE_ESCAPE_H
#define PDECHECK_REPORT_WRITE_ESCAPE_H

#include "base/buffer.h"

/* One line for a terminal. */
void escape_line(struct buffer *out, const char *text);

/* A double-quoted string of JSON, and one of the YAML that TAP readers take. */
void escape_json(struct buffer *out, const char *text);
void escape_yaml(struct buffer *out, const char *text);

/* The description of a TAP test: no directive can begin in it. */
void escape_tap(struct buffer *out, const char *text);

/* XML and HTML, between tags or in a quoted attribute. */
void escape_xml(struct buffer *out, const char *text);

/* One line of Markdown, in a table's cell too. */
void escape_markdown(struct buffer *out, const char *text);

/* LaTeX's text mode, with no package. A character that its fonts lack is written as [U+4E2D]. */
void escape_latex(struct buffer *out, const char *text);

/* One field. What a spreadsheet would take for a formula gets an apostrophe before it. */
void escape_csv(struct buffer *out, const char *text);

/* A double-quoted string that runs nothing, and that leaves gnuplot's SVG well formed. */
void escape_gnuplot(struct buffer *out, const char *text);

/* Around LaTeX output, so that it compiles alone and may also be \input into a document. */
void latex_begin(struct buffer *out);
void latex_end(struct buffer *out);

#endif
