#include "cli/folder.h"

bool cli_report(const struct invocation *call, const struct suite_result *suite)
{
    const char *folder = flag_value(call, "--report");
    const char *warning = NULL;
    bool written = !folder || report_folder(call->arena, folder, suite, &call->budget, &warning, call->error);
    if (warning)
        cli_warn("%s", warning);
    return written;
}
