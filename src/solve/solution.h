/* What solving one level gives, by a scheme or by the user's program. */
#ifndef PDECHECK_SOLVE_SOLUTION_H
#define PDECHECK_SOLVE_SOLUTION_H

#include "base/limits.h"
#include "model/case.h"

enum solution_end {
    SOLUTION_COMPLETE,
    SOLUTION_BLEW_UP, /* stopped early: past 1e100, or not finite. The values are those of that moment */
    SOLUTION_FAILED,  /* no usable values: Newton or relaxation did not converge, or the program failed */
};

/* A property that was watched over every step. */
struct property {
    enum answer holds;
    double worst; /* the largest drift of the total, excursion past the bounds, or rise in variation */
    double t;     /* when it first broke */
};

/* The values after a given step. */
struct snapshot {
    long step;
    double **value; /* by field; NULL if the march ended before */
};

/* A number that the user's program reported, picked out by `read`. */
struct reading {
    const char *name;
    double value;
    double resolution; /* the unit of its last printed digit; 0 if not known */
    bool is_error;     /* an error norm, and not a quantity that tends to some limit */
    enum norm norm;    /* of an error; NORM_COUNT if it does not say */
};

struct solution {
    enum solution_end end;
    const char *message; /* why it ended, unless complete; for a program, with the last that it said */
    struct grid grid;    /* as asked for */
    double t;            /* the time reached */
    long steps;          /* taken */
    double work;         /* point updates, counting stages, sweeps and Newton iterations */

    size_t count;   /* of points; 0 if a program gave readings alone */
    double **value; /* by field */
    /* A program's own points, and their weights, which sum to 1. NULL: the points of `grid`, in order. */
    double *coordinate[SPACE_AXES];
    double *weight;

    double magnitude; /* the largest |u| of the data and the result */
    double round_off; /* an estimate of what arithmetic, or a program's printed digits, added to a value */

    /* Relaxation. */
    long iterations;        /* sweeps; 0 without */
    double omega;           /* as used */
    double contraction;     /* of the change, from one sweep to the next, near the end */
    double iteration_error; /* l2 distance from the converged solution; NaN without */
    double *history_sweep, *history_change;
    size_t history_count; /* a bounded sample */

    struct property conserves, bounded, tvd;
    struct snapshot *snapshots; /* one for each that was asked for */

    /* The user's program. */
    bool has_unread_column; /* that might have been a field, for all that its name or `columns` says */
    bool time_reported;     /* t comes from a line "t = ..." */
    int digits;             /* significant digits printed; 0 if binary or not known */
    double resolution;      /* the unit of the last printed digit, at the largest value; 0 likewise */
    struct reading *readings;
    size_t reading_count;
};

/* Of point i, whether the solution has its own points or the grid's. */
double solution_coordinate(const struct solution *solution, int axis, size_t i);
double solution_weight(const struct solution *solution, size_t i);

#endif
