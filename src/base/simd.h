/* Which vector instructions the hot loops use, and the floating-point mode that they run in. */
#ifndef PDECHECK_BASE_SIMD_H
#define PDECHECK_BASE_SIMD_H

#include <stdint.h>

/* Arithmetic on numbers below 1e-308, as in a decaying tail, is a hundred times slower than on others.
 * This takes them for zero on the calling thread, and gives the mode to put back. */
uint64_t denormals_flush(void);
void denormals_restore(uint64_t mode);

#endif
