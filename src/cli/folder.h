/* The flag --report. */
#ifndef PDECHECK_CLI_FOLDER_H
#define PDECHECK_CLI_FOLDER_H

#include "cli/cli.h"

/* Writes the report, if one was asked for, and warns of missing plots. */
bool cli_report(const struct invocation *call, const struct suite_result *suite);

#endif
