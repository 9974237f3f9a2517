/* YAML as a tree whose nodes know their place. Aliases and merge keys are resolved; duplicate keys and
 * input past the limits are refused. */
#ifndef PDECHECK_INPUT_YAML_H
#define PDECHECK_INPUT_YAML_H

#include "base/arena.h"

enum node_kind { NODE_NULL, NODE_SCALAR, NODE_LIST, NODE_MAPPING };

struct node {
    enum node_kind kind;
    const char *text;          /* a scalar's; "" otherwise */
    const struct node **items; /* a list's items, or a mapping's values */
    const struct node **keys;  /* a mapping's keys, all scalars */
    size_t count;
    struct place place;
    size_t size; /* nodes, with aliases expanded */
};

/* A list of the file's documents, or NULL. */
const struct node *yaml_read(struct arena *arena, const struct source *source, struct error *error);

#endif
