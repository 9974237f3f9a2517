/* Open addressing with linear probing; the table is never more than half full. */
#include "formula/map.h"

enum { FIRST_CAPACITY = 16 };

struct expr_map_entry {
    const struct expr *key;
    const void *value;
};

static struct expr_map_entry *entry_for(const struct expr_map *map, const struct expr *key)
{
    size_t i = key->hash & (map->capacity - 1);
    while (map->entries[i].key && !expr_same(map->entries[i].key, key))
        i = (i + 1) & (map->capacity - 1);
    return &map->entries[i];
}

const void *expr_map_get(const struct expr_map *map, const struct expr *key)
{
    return map->capacity ? entry_for(map, key)->value : NULL;
}

void expr_map_put(struct expr_map *map, const struct expr *key, const void *value)
{
    if (2 * map->count >= map->capacity) {
        struct expr_map old = *map;
        map->capacity = old.capacity ? 4 * old.capacity : FIRST_CAPACITY;
        map->entries = NEW(map->arena, struct expr_map_entry, map->capacity);
        for (size_t i = 0; i < old.capacity; i++)
            if (old.entries[i].key)
                *entry_for(map, old.entries[i].key) = old.entries[i];
    }
    struct expr_map_entry *entry = entry_for(map, key);
    map->count += !entry->key;
    *entry = (struct expr_map_entry){key, value};
}
