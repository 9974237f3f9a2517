/* Bytes as people save them -> clean UTF-8. Every file that pdecheck reads as text comes through here. */
#ifndef PDECHECK_BASE_TEXT_H
#define PDECHECK_BASE_TEXT_H

#include <stdint.h>

#include "base/arena.h"

/* Drop a byte-order mark, decode UTF-16 and UTF-32 (marked or not), read bytes that are not UTF-8 as
 * Windows-1252, and make every line end in LF. NULL, with an error, for binary data. */
const struct source *text_decode(struct arena *arena, const char *name, const char *bytes, size_t length,
                                 struct error *error);

/* The character at *text, which is moved past it. A byte that is not UTF-8 gives U+FFFD. */
uint32_t text_next(const char **text);

/* The number of characters. */
size_t text_width(const char *text);

#endif
