/* Commands are split as a shell splits them, and nothing is expanded. */
#include "base/words.h"

#include "base/buffer.h"
#include "tap.h"

static void check_split(struct arena *arena, const char *text, const char *wanted)
{
    struct words words, again;
    struct buffer got = buffer_in(arena);
    bool same = words_split(arena, text, &words) && words_split(arena, words_join(arena, words), &again) &&
                again.count == words.count;
    for (size_t i = 0; same && i < words.count; i++) {
        buffer_printf(&got, "<%s>", words.items[i]);
        same = strcmp(words.items[i], again.items[i]) == 0;
    }
    same_text(got.text, wanted, text);
    ok(same, "joined and split again, the words are the same");
}

int main(void)
{
    struct arena *arena = arena_create();
    check_split(arena, "  a\tb\n c ", "<a><b><c>");
    check_split(arena, "a 'b c' \"d e\" f\\ g '' h'i'\"j\"", "<a><b c><d e><f g><><hij>");
    check_split(arena, "\"it's\" 'a\\b' \"a\\\"b\\n\"", "<it's><a\\b><a\"b\\n>");
    check_split(arena, "$HOME `id` * ; x", "<$HOME><`id`><*><;><x>");
    check_split(arena, "a \\\n b", "<a><b>");
    struct words words;
    ok(!words_split(arena, "a 'b", &words), "an open quote is refused");
    arena_destroy(arena);
    return tap_done();
}
