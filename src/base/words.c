#include "base/words.h"

#include <string.h>

#include "base/buffer.h"

static const char BLANKS[] = " \t\r\n";

/* The end of the word at `at`; NULL if a quote is left open. */
static const char *take_word(const char *at, struct buffer *word)
{
    char quote = '\0';
    for (; *at && (quote || !strchr(BLANKS, *at)); at++) {
        bool escapes = *at == '\\' && at[1] && quote != '\'' && (!quote || strchr("\"\\$`", at[1]));
        if (escapes)
            buffer_add_char(word, *++at);
        else if (*at == quote)
            quote = '\0';
        else if (!quote && (*at == '\'' || *at == '"'))
            quote = *at;
        else
            buffer_add_char(word, *at);
    }
    return quote ? NULL : at;
}

/* Past blanks, and past a backslash that continues the line. */
static const char *next_word(const char *at)
{
    while (*at && (strchr(BLANKS, *at) || (at[0] == '\\' && at[1] == '\n')))
        at++;
    return at;
}

bool words_split(struct arena *arena, const char *text, struct words *words)
{
    *words = (struct words){0};
    for (const char *at = next_word(text); *at; at = next_word(at)) {
        struct buffer word = buffer_in(arena);
        at = take_word(at, &word);
        if (!at)
            return false;
        *PUSH(arena, words->items, words->count) = word.text;
    }
    return true;
}

static void add_quoted(struct buffer *line, const char *word)
{
    buffer_add_char(line, '\'');
    for (; *word; word++)
        if (*word == '\'')
            buffer_add(line, "'\\''");
        else
            buffer_add_char(line, *word);
    buffer_add_char(line, '\'');
}

const char *words_join(struct arena *arena, struct words words)
{
    struct buffer line = buffer_in(arena);
    for (size_t i = 0; i < words.count; i++) {
        const char *word = words.items[i];
        buffer_add(&line, i ? " " : "");
        if (*word && !strpbrk(word, " \t\r\n'\"\\$`|&;<>()*?[]{}#~!"))
            buffer_add(&line, word);
        else
            add_quoted(&line, word);
    }
    return line.text;
}
