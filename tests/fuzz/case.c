/* Case files are loaded and never run, so no program is started. */
#include <string.h>

#include "input/load.h"
#include "target.h"

/* The input lies in a folder that does not exist, so only a path from the root could reach a real file. */
static bool names_a_path(const char *text)
{
    static const char *const keys[] = {"file", "template"};
    for (size_t i = 0; i < COUNT(keys); i++) {
        const char *key = strstr(text, keys[i]);
        for (const char *c = key ? strchr(key, '/') : NULL; c; c = strchr(c + 1, '/'))
            if (strchr(" \t\n\"':", c[-1]))
                return true;
    }
    return false;
}

bool fuzz_text(struct arena *arena, const struct source *source, struct error *error)
{
    struct case_list cases;
    if (names_a_path(source->text))
        return true;
    if (!load_text(arena, source->name, source->text, source->length, NULL, &cases, error))
        return false;
    promise(cases.count > 0, "a file that loads holds a case");
    for (size_t i = 0; i < cases.count; i++) {
        const struct study_case *c = cases.items[i];
        promise(c->name && c->equation.field_count && c->refine.count,
                "a case has a name, a field and a level");
        promise(!c->scheme != !c->solver, "a case has a scheme or a solver");
    }
    return true;
}
