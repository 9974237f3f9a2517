/* A phase whose unknowns are coupled: R(U) = 0, with the matrix A = dR/dU.
 *
 * A linear one is solved as A U = -R(0), and A is factored once if it does not change. A nonlinear one is
 * solved by Newton's method. Vectors are ordered like the rows of the matrix. */
#ifndef PDECHECK_SOLVE_MARCH_SYSTEM_H
#define PDECHECK_SOLVE_MARCH_SYSTEM_H

#include "solve/march/assembly.h"

struct system {
    struct engine *engine;
    const struct phase *phase;
    bool linear, assembled;
    struct assembly *assembly;
    struct factors *factors;
    struct sweep **rest, **residual; /* by piece: -R(0) and -R(U); NULL until they are wanted */
    double **ghost_data;             /* by unknown: zero, but for the ghost points; NULL if those are too */
    double *vector, *spare, *row;
    double stiffness; /* the most that a row's entries, in size, add up to beside their sum */
};

struct system *system_open(struct engine *engine, const struct phase *phase);

/* Set the unknowns, their ghost points too. Newton's method starts from level n; or, in a steady case, from
 * the values that are there. */
bool system_solve(struct system *system);

/* The parts of a solve, for those that solve in their own way. */
void system_load(struct system *system);
void system_assemble(struct system *system);
void system_right_side(struct system *system, double *b); /* needs the matrix assembled */
void system_defect(struct system *system, double *b);     /* -R(U), and zero for the Dirichlet nodes */

/* Assemble and factor, unless the factors that are there still serve. False if the matrix is singular. */
bool system_factor(struct system *system);

/* U = share*U + step*vector, with its boundary conditions. */
void system_update(struct system *system, double share, double step, const double *vector);

/* Report that the matrix is singular. Always false. */
bool system_singular(const struct system *system);

/* From the unknowns as they are. A failure to converge sets the engine's `end`. */
bool newton_solve(struct system *system);

#endif
