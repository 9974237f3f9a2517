/* Text that grows in an arena. Start one with `struct buffer out = buffer_in(arena)`. */
#ifndef PDECHECK_BASE_BUFFER_H
#define PDECHECK_BASE_BUFFER_H

#include "base/arena.h"

struct buffer {
    struct arena *arena;
    char *text; /* always ended by a NUL */
    size_t length, capacity;
};

struct buffer buffer_in(struct arena *arena);
void buffer_add_bytes(struct buffer *buffer, const char *bytes, size_t length);
void buffer_add(struct buffer *buffer, const char *text);
void buffer_add_char(struct buffer *buffer, char c);
void buffer_printf(struct buffer *buffer, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Take back all that lies past `length`. */
void buffer_cut(struct buffer *buffer, size_t length);

#endif
