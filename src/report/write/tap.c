#include "report/write/tap.h"

#include <string.h>

#include "base/text.h"
#include "report/write/escape.h"

enum { FOLD_COLUMN = 100 };

#define GREEN "\033[32m"
#define RED "\033[1;31m"
#define YELLOW "\033[33m"
#define PLAIN "\033[0m"

struct tap tap_begin(struct buffer *out, size_t tests, bool colour)
{
    buffer_printf(out, "TAP version 13\n1..%zu\n", tests);
    return (struct tap){out, colour, 0};
}

void tap_test(struct tap *tap, struct tap_test test)
{
    const char *reason = test.skip ? test.skip : test.todo;
    const char *word = test.ok ? "ok" : "not ok";
    if (tap->colour)
        buffer_printf(tap->out, "%s%s" PLAIN, reason ? YELLOW : test.ok ? GREEN : RED, word);
    else
        buffer_add(tap->out, word);
    buffer_printf(tap->out, " %zu - ", ++tap->written);
    escape_tap(tap->out, test.name);
    if (reason) {
        buffer_add(tap->out, test.skip ? " # SKIP " : " # TODO ");
        escape_line(tap->out, reason);
    }
    buffer_add_char(tap->out, '\n');
}

void tap_comment(struct tap *tap, const char *text)
{
    do {
        size_t length = strcspn(text, "\n");
        buffer_add(tap->out, length ? "# " : "#");
        escape_line(tap->out, arena_substring(tap->out->arena, text, length));
        buffer_add_char(tap->out, '\n');
        text += length + (text[length] == '\n');
    } while (*text);
}

void tap_paragraph(struct tap *tap, const char *label, const char *text)
{
    struct arena *arena = tap->out->arena;
    struct buffer folded = buffer_in(arena);
    escape_line(&folded, label);
    buffer_add_char(&folded, ':');
    size_t column = text_width(folded.text);
    /* Only the first line is prose: the others quote a file or a program, and keep their shape. */
    while (*text && *text != '\n') {
        const char *word = arena_substring(arena, text, strcspn(text, " \n"));
        if (column + 1 + text_width(word) > FOLD_COLUMN) {
            buffer_add(&folded, "\n   ");
            column = 3;
        }
        buffer_printf(&folded, " %s", word);
        column += 1 + text_width(word);
        text += strlen(word);
        text += *text == ' ';
    }
    for (; *text; text++) {
        buffer_add_char(&folded, *text);
        if (*text == '\n' && text[1])
            buffer_add(&folded, "    ");
    }
    tap_comment(tap, folded.text);
}

void tap_block(struct tap *tap, const char *const *keys, const char *const *values, size_t count)
{
    buffer_add(tap->out, "  ---\n");
    for (size_t i = 0; i < count; i++) {
        if (!values[i])
            continue;
        buffer_printf(tap->out, "  %s: ", keys[i]);
        escape_yaml(tap->out, values[i]);
        buffer_add_char(tap->out, '\n');
    }
    buffer_add(tap->out, "  ...\n");
}
