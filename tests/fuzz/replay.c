/* In place of libFuzzer: run a target on its seeds and on every input that once broke it, and print TAP. */
#include <glob.h>
#include <stdlib.h>

#include "../unit/tap.h"
#include "base/file.h"
#include "target.h"

enum { LARGEST_INPUT = 1 << 20 };

struct replay {
    struct arena *arena;
    const char *target;
    glob_t inputs;
    struct error error;
};

static bool replay_all(void *context)
{
    struct replay *r = context;
    if (glob(arena_printf(r->arena, "tests/fuzz/*/%s/*", r->target), 0, NULL, &r->inputs) != 0)
        return false;
    for (size_t i = 0; i < r->inputs.gl_pathc; i++) {
        size_t length;
        const char *bytes = file_read(r->arena, r->inputs.gl_pathv[i], LARGEST_INPUT, &length, &r->error);
        ok(bytes && LLVMFuzzerTestOneInput((const uint8_t *)bytes, length) == 0, "%s", r->inputs.gl_pathv[i]);
        fflush(stdout);
    }
    globfree(&r->inputs);
    return true;
}

/* The program is called fuzz-TARGET.t. */
int main(int argc, char **argv)
{
    char target[32];
    struct replay r = {.arena = arena_create(), .target = target};
    bool named = argc > 0 && sscanf(path_name(argv[0]), "fuzz-%31[a-z]", target) == 1;
    ok(named && r.arena && arena_try(r.arena, replay_all, &r, &r.error), "the target has inputs to replay");
    arena_destroy(r.arena);
    return tap_done();
}
