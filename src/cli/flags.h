/* For main.c; the commands read their flags through cli.h. */
#ifndef PDECHECK_CLI_FLAGS_H
#define PDECHECK_CLI_FLAGS_H

#include "cli/cli.h"

/* Sort the words after the command's name into the call's flags and operands, and set its budget. */
bool flags_read(struct invocation *call, const struct command *command, int count, char **words);

#endif
