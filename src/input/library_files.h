/* The files of reference/equations/, compiled in by tools/embed.sh. */
#ifndef PDECHECK_INPUT_LIBRARY_FILES_H
#define PDECHECK_INPUT_LIBRARY_FILES_H

#include "base/error.h"

/* Ended by a NULL name. */
extern const struct source library_files[];

#endif
