#include "solve/kernel/blend.h"

#include "solve/kernel/loops.h"

/* Passes go up and down the arrays in turn, so that each starts on what the last left in the cache. Within
 * a chunk of this many points they go up, as the prefetcher likes. */
enum { CHUNK = 4096 };

enum { LINE = 8 }; /* doubles in a cache line */

struct blend {
    const struct loops *loops;
    long first, end;
    long from, to; /* whole aligned blocks, so far inside that the vectors beside them are too */
    bool downwards;

    struct blend_term *terms; /* the triples come first, each from left to right */
    size_t count, triples;
    const double **in; /* by term */
    double *weight;
};

/* The term that lies `distance` from another, or `count` if there is none. */
static size_t neighbour(const struct blend_term *terms, size_t count, const struct blend_term *of,
                        long distance)
{
    size_t k = 0;
    while (k < count && (terms[k].index != of->index || terms[k].offset != of->offset + distance))
        k++;
    return k;
}

/* A triple lies round an aligned offset. Its middle may be missing, as in a central difference. */
static void group_terms(struct arena *arena, struct blend *b, const struct blend_term *terms, size_t count)
{
    bool *taken = NEW(arena, bool, count + 1);
    for (size_t left = 0; left < count; left++) {
        size_t middle = neighbour(terms, count, &terms[left], 1),
               right = neighbour(terms, count, &terms[left], 2);
        if ((terms[left].offset + 1) % LINE != 0 || right == count)
            continue;
        struct blend_term absent = {terms[left].index, terms[left].offset + 1, 0};
        *PUSH(arena, b->terms, b->count) = terms[left];
        *PUSH(arena, b->terms, b->count) = middle < count ? terms[middle] : absent;
        *PUSH(arena, b->terms, b->count) = terms[right];
        taken[left] = taken[middle] = taken[right] = true;
        b->triples++;
    }
    for (size_t k = 0; k < count; k++)
        if (!taken[k])
            *PUSH(arena, b->terms, b->count) = terms[k];
}

struct blend *blend_plan(struct arena *arena, const struct blend_term *terms, size_t count, long first,
                         size_t points)
{
    struct blend *b = NEW(arena, struct blend, 1);
    *b = (struct blend){loops_chosen(), first, .end = first + (long)points};
    group_terms(arena, b, terms, count);
    b->in = NEW(arena, const double *, b->count);
    b->weight = NEW(arena, double, b->count);
    for (size_t k = 0; k < b->count; k++)
        b->weight[k] = b->terms[k].weight;
    long width = (long)b->loops->width, block = IN_FLIGHT * width, inside = first + width - 1;
    b->from = inside + (width - inside % width) % width;
    b->to = b->from + (b->end + 1 - width - b->from) / block * block;
    return b;
}

static void point_at(const struct blend *b, double *const *array, long i)
{
    for (size_t k = 0; k < b->count; k++)
        b->in[k] = array[b->terms[k].index] + b->terms[k].offset + i;
}

static void run_plainly(const struct blend *b, double *const *array, double *out, long from, long to)
{
    point_at(b, array, from);
    b->loops->combine(out + from, b->in, b->weight, b->count, (size_t)(to - from));
}

void blend_run(struct blend *b, double *const *array, double *out)
{
    if (b->to <= b->from) {
        run_plainly(b, array, out, b->first, b->end);
        return;
    }
    run_plainly(b, array, out, b->first, b->from);
    run_plainly(b, array, out, b->to, b->end);
    for (long k = 0, chunks = (b->to - b->from + CHUNK - 1) / CHUNK; k < chunks; k++) {
        long i = b->from + (b->downwards ? chunks - 1 - k : k) * CHUNK;
        point_at(b, array, i);
        b->loops->combine_triples(out + i, b->in, b->weight, b->triples, b->count,
                                  (size_t)(b->to - i < CHUNK ? b->to - i : CHUNK));
    }
    b->downwards = !b->downwards;
}
