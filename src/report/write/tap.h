/* Flat TAP 13, as prove reads it. */
#ifndef PDECHECK_REPORT_WRITE_TAP_H
#define PDECHECK_REPORT_WRITE_TAP_H

#include "base/buffer.h"

struct tap {
    struct buffer *out;
    bool colour;
    size_t written; /* tests */
};

struct tap_test {
    bool ok;
    const char *name;
    const char *todo, *skip; /* reasons, or NULL */
};

/* The version and the plan. */
struct tap tap_begin(struct buffer *out, size_t tests, bool colour);

void tap_test(struct tap *tap, struct tap_test test);

/* Each line of `text` behind "# ", as it is. */
void tap_comment(struct tap *tap, const char *text);

/* "# label: text", folded at blanks to the width of a terminal. */
void tap_paragraph(struct tap *tap, const char *label, const char *text);

/* A YAML block, directly after a test. Keys are identifiers; a NULL value leaves its key out. */
void tap_block(struct tap *tap, const char *const *keys, const char *const *values, size_t count);

#endif
