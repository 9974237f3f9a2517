/* The outline of an SVG path, with no more points than can be seen. */
#ifndef PDECHECK_REPORT_WRITE_OUTLINE_H
#define PDECHECK_REPORT_WRITE_OUTLINE_H

#include "base/buffer.h"

/* `d` is made of "Mx,y", "Lx,y" and "Z", as gnuplot writes it. */
void outline_thin(struct buffer *out, const char *d);

#endif
