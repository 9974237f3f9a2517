#ifndef PDECHECK_INPUT_SCHEME_DISPLAY_H
#define PDECHECK_INPUT_SCHEME_DISPLAY_H

#include "input/case/keys.h"

/* A library scheme serves for any coefficients. This leaves in its lines what the case at hand needs: no
 * source that is 0, no index on a constant, and the branch that is taken. */
void display_simplify(struct loader *loader, struct statements lines);

#endif
