#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* How much of a long line is shown on each side of the caret, in characters. */
enum { EXCERPT_REACH = 70, EXCERPT_BYTES = 8 * EXCERPT_REACH + 8 };

static bool starts_character(char byte)
{
    return ((unsigned char)byte & 0xC0) != 0x80;
}

static size_t offset_of(struct place place)
{
    return place.offset < place.source->length ? place.offset : place.source->length;
}

long place_line(struct place place)
{
    long line = 1;
    for (size_t i = 0, end = offset_of(place); i < end; i++)
        line += place.source->text[i] == '\n';
    return line;
}

/* Copy the part of the line round `at`, with control characters blanked. Gives the caret's indent. */
static int excerpt(const char *line, const char *at, char *out)
{
    int before = 0;
    const char *from = at;
    while (from > line && before < EXCERPT_REACH)
        before += starts_character(*--from);
    size_t length = 0;
    int shown = 0;
    for (const char *c = from; *c && *c != '\n' && length + 1 < EXCERPT_BYTES; c++) {
        shown += starts_character(*c);
        if (shown > before + EXCERPT_REACH)
            break;
        out[length++] = (char)((unsigned char)*c < ' ' ? ' ' : *c);
    }
    out[length] = '\0';
    return before;
}

static void append(struct error *error, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));

/* Text that does not fit is cut between characters. */
static void append(struct error *error, const char *format, va_list arguments)
{
    size_t used = strlen(error->text);
    size_t room = sizeof error->text - used;
    if ((size_t)vsnprintf(error->text + used, room, format, arguments) < room)
        return;
    size_t end = sizeof error->text - 2;
    while (end > 0 && !starts_character(error->text[end]))
        end--;
    error->text[end] = '\0';
}

__attribute__((format(printf, 2, 3))) static void appendf(struct error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    append(error, format, arguments);
    va_end(arguments);
}

void error_at(struct error *error, struct place place, const char *format, ...)
{
    *error = (struct error){.status = STATUS_BAD_INPUT};
    char shown[EXCERPT_BYTES] = "";
    int indent = 0;
    if (place.source) {
        const char *at = place.source->text + offset_of(place);
        const char *line = at;
        error->line = place_line(place);
        error->column = 1;
        while (line > place.source->text && line[-1] != '\n')
            error->column += starts_character(*--line);
        indent = excerpt(line, at, shown);
        appendf(error, "%s:%ld:%ld: ", place.source->name, error->line, error->column);
    }
    va_list arguments;
    va_start(arguments, format);
    append(error, format, arguments);
    va_end(arguments);
    if (shown[0])
        appendf(error, "\n    %s\n    %*s^", shown, indent, "");
}

void error_of(struct error *error, enum status status, const char *format, ...)
{
    *error = (struct error){.status = status};
    va_list arguments;
    va_start(arguments, format);
    append(error, format, arguments);
    va_end(arguments);
}
