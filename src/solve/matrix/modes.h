/* The eigenvectors of u[i-1] + u[i+1] on a line of points, and fast transforms to and from them. */
#ifndef PDECHECK_SOLVE_MATRIX_MODES_H
#define PDECHECK_SOLVE_MATRIX_MODES_H

#include "base/arena.h"

/* The value just past an end is `sign` times the one `mirror` points inside. */
struct line_end {
    int sign;   /* -1, as for a Dirichlet side, or 1 */
    int mirror; /* 0 for cell centres; 1 for a Neumann node; -1 for a Dirichlet node, whose value is 0 */
};

struct line_shape {
    long points;
    bool periodic;
    struct line_end end[2]; /* unless periodic */
};

struct modes;

struct modes *modes_create(struct arena *arena, const struct line_shape *shape);

/* Mode k < points has the eigenvalue 2 cos(angle). */
double modes_angle(const struct modes *modes, long k);

/* Two lines at once, in place: values to amplitudes, and back. */
void modes_analyse(struct modes *modes, double *a, double *b);
void modes_synthesise(struct modes *modes, double *a, double *b);

#endif
