/* The cases that a command line names. */
#ifndef PDECHECK_CLI_SEARCH_H
#define PDECHECK_CLI_SEARCH_H

#include "study/result.h"

/* Load each file, and the .yaml and .yml files below each folder in the order of their names, all once. Each
 * case gives an empty result. What cannot be loaded, and a folder without cases, gives one with the error. */
struct suite_result search_cases(struct arena *arena, const char *const *places, size_t count);

#endif
