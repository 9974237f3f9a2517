/* A polynomial on an interval, as a Legendre series: sum c_n P_n(z), with z = -1 and 1 at the ends. */
#ifndef PDECHECK_EXACT_PIECE_H
#define PDECHECK_EXACT_PIECE_H

#include <complex.h>

#include "model/grid.h"

enum { PIECE_TERMS = 20, MAX_GAUSS_NODES = 32 };

struct piece {
    struct interval span;
    int terms; /* that are not round-off; at least 1 */
    double c[PIECE_TERMS];
};

/* GSL's Gauss-Legendre rule on [-1, 1]. It holds those of 2 to 20 nodes, and of 32, to the last digit. */
struct gauss_rule {
    size_t count;
    double node[MAX_GAUSS_NODES], weight[MAX_GAUSS_NODES];
};

struct gauss_rule gauss_rule(struct arena *arena, size_t count);

/* The polynomial through the values at the nodes of the rule of PIECE_TERMS nodes. */
struct piece piece_through(struct interval span, const struct gauss_rule *rule, const double *values);

double piece_value(const struct piece *piece, double x);

/* From the low end to x. */
double piece_integral(const struct piece *piece, double x);

struct piece piece_derivative(const struct piece *piece);

/* No less than the largest |value|. */
double piece_bound(const struct piece *piece);

double piece_minimum(const struct piece *piece);

/* The integral of p(x) exp(-i omega (x - origin)) over the piece, for omega >= 0. */
double complex piece_transform(const struct piece *piece, double omega, double origin);

#endif
