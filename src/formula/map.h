/* A table from formulas to anything. Equal trees are one key. */
#ifndef PDECHECK_FORMULA_MAP_H
#define PDECHECK_FORMULA_MAP_H

#include "formula/expr.h"

struct expr_map {
    struct arena *arena; /* the only member to set */
    struct expr_map_entry *entries;
    size_t count, capacity;
};

/* NULL if the key is absent. */
const void *expr_map_get(const struct expr_map *map, const struct expr *key);
void expr_map_put(struct expr_map *map, const struct expr *key, const void *value);

#endif
