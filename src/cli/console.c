/* Standard output and standard error. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/cli.h"

bool cli_print(const struct invocation *call, const struct buffer *text)
{
    if (fwrite(text->text, 1, text->length, stdout) == text->length && fflush(stdout) == 0)
        return true;
    return fail_with(call->error, STATUS_SYSTEM, "cannot write to standard output: %s", strerror(errno));
}

void cli_warn(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("pdecheck: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
}

bool cli_colour(void)
{
    const char *terminal = getenv("TERM");
    const char *unwanted = getenv("NO_COLOR");
    return isatty(STDOUT_FILENO) && !(unwanted && *unwanted) && !(terminal && strcmp(terminal, "dumb") == 0);
}
