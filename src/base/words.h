/* A command as one string -> its words. Quotes and backslashes work as in a shell; nothing else does. */
#ifndef PDECHECK_BASE_WORDS_H
#define PDECHECK_BASE_WORDS_H

#include "base/arena.h"

struct words {
    const char **items;
    size_t count;
};

/* False if a quote is left open. */
bool words_split(struct arena *arena, const char *text, struct words *words);

/* One line that a shell would split into the same words. */
const char *words_join(struct arena *arena, struct words words);

#endif
