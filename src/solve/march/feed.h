/* Data along one side of the grid, step after step. What does not depend on time is evaluated once, and a
 * formula that does is evaluated for many steps at a time. */
#ifndef PDECHECK_SOLVE_MARCH_FEED_H
#define PDECHECK_SOLVE_MARCH_FEED_H

#include "exact/exact.h"
#include "solve/march/frame.h"

struct feed_request {
    const struct expr *formula; /* or NULL, and then: */
    struct exact *exact;
    int field;

    struct patch patch;
    int side;
    bool on_wall;  /* at the side itself, whatever the patch says across it */
    bool averaged; /* over each cell, or over each face of the wall */
    double time;   /* in steps, after the step that is asked for */
};

struct feed;

struct feed *feed_open(struct arena *arena, const struct frame *frame, const struct feed_request *request);

bool feed_is_constant(const struct feed *feed);

/* The values on the patch, x running fastest. They last until the next call. */
const double *feed_values(struct feed *feed, long step);

#endif
