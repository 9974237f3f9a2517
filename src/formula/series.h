/* Infinite sums, slowly converging Fourier series among them. */
#ifndef PDECHECK_FORMULA_SERIES_H
#define PDECHECK_FORMULA_SERIES_H

/* The sum of term(context, k) over k = 0, 1, 2, ...; NaN if it does not settle within MAX_SERIES_TERMS.
 * `scale` is the size that a term has where no factor of it happens to vanish. */
long double series_sum(long double (*term)(void *context, long k), void *context, long double scale);

#endif
