/* A case from YAML text, for the unit tests. */
#ifndef PDECHECK_TESTS_CASES_H
#define PDECHECK_TESTS_CASES_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "input/load.h"

/* Ends the test if the text does not load. */
static inline const struct study_case *case_from(struct arena *arena, const char *yaml)
{
    struct case_list cases;
    struct error error;
    if (!load_text(arena, "test.yaml", yaml, strlen(yaml), NULL, &cases, &error)) {
        fprintf(stderr, "%s\n", error.text);
        exit(1);
    }
    return cases.items[0];
}

#endif
