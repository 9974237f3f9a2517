/* Programs are started without a shell, and leave nothing running however they end. */
#include "base/process.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <time.h>

#include "tap.h"

static struct process_result shell(struct arena *arena, const char *script, struct process_request request)
{
    struct process_result result;
    struct error error;
    request.words = (const char *[]){"sh", "-c", script, NULL};
    if (!process_run(arena, &request, &result, &error))
        ok(false, "%s", error.text);
    return result;
}

/* An orphan may stay a zombie for as long as init likes. */
static bool is_gone(const char *printed_id)
{
    long id = strtol(printed_id, NULL, 10);
    char path[64], line[256] = "";
    snprintf(path, sizeof path, "/proc/%ld/stat", id);
    FILE *file = fopen(path, "r");
    if (!file)
        return id > 0;
    bool gone = !fgets(line, sizeof line, file) || strstr(line, ") Z") || strstr(line, ") X");
    fclose(file);
    return gone;
}

static void test_endings(struct arena *arena)
{
    struct process_result r =
        shell(arena, "pwd; echo no >&2; exit 3", (struct process_request){.folder = "/"});
    ok(r.end == PROCESS_EXITED && r.code == 3, "the exit status");
    same_text(r.out, "/\n", "standard output, in the folder asked for");
    same_text(r.err, "no\n", "standard error");

    signal(SIGPIPE, SIG_IGN);
    r = shell(arena, "kill -PIPE $$", (struct process_request){0});
    ok(r.end == PROCESS_SIGNALLED && r.code == SIGPIPE, "a signal that we ignore ends the child");

    struct error error;
    struct process_request request = {.words = (const char *[]){"echo", "$HOME; `id` *", NULL}};
    ok(process_run(arena, &request, &r, &error), "echo runs");
    same_text(r.out, "$HOME; `id` *\n", "no shell reads the words");
    request.words = (const char *[]){"no-such-program", NULL};
    ok(process_run(arena, &request, &r, &error) && r.end == PROCESS_NOT_STARTED && r.code == ENOENT,
       "a missing program");
    ok(process_exists(arena, "sh", NULL) && !process_exists(arena, "no-such-program", NULL),
       "looking in PATH");
}

static void test_bounds(struct arena *arena)
{
    struct process_result r = shell(arena, "yes", (struct process_request){.most_output = 100000});
    ok(r.end == PROCESS_FLOODED, "endless output is cut off");
    r = shell(arena, "head -c 20000000 /dev/zero; echo end", (struct process_request){0});
    ok(r.end == PROCESS_EXITED && r.out_length < 3 * (size_t)PROCESS_LOG_BYTES, "a log is bounded");
    same_text(r.out + r.out_length - 4, "end\n", "and keeps its end");
}

static void test_children(struct arena *arena)
{
    struct process_request limited = {.timeout = 0.5};
    struct process_result r = shell(arena, "sleep 60 & echo $!; wait", limited);
    ok(r.end == PROCESS_TIMED_OUT && is_gone(r.out), "a time-out ends the children");
    r = shell(arena, "setsid sleep 60 & echo $!; wait", limited);
    ok(r.end == PROCESS_TIMED_OUT && is_gone(r.out), "and one in a session of its own");
    r = shell(arena, "trap '' TERM; sleep 60 & echo $!; wait", limited);
    ok(r.end == PROCESS_TIMED_OUT && is_gone(r.out), "and one that ignores SIGTERM");
    r = shell(arena, "sleep 60 & echo $!", (struct process_request){0});
    ok(r.end == PROCESS_EXITED && r.code == 0 && is_gone(r.out), "what a program leaves behind is ended");
}

static void *stop_soon(void *flag)
{
    nanosleep(&(struct timespec){.tv_nsec = 50000000}, NULL);
    atomic_store((atomic_bool *)flag, true);
    return NULL;
}

static void test_interruption(struct arena *arena)
{
    atomic_bool stop = false;
    struct budget budget = {.stop = &stop};
    struct process_request request = {.words = (const char *[]){"sleep", "600", NULL}, .budget = &budget};
    struct process_result result;
    struct error error;
    pthread_t thread;
    pthread_create(&thread, NULL, stop_soon, &stop);
    ok(!process_run(arena, &request, &result, &error) && error.status == STATUS_INTERRUPTED,
       "an interruption");
    pthread_join(thread, NULL);
}

int main(void)
{
    struct arena *arena = arena_create();
    test_endings(arena);
    test_bounds(arena);
    test_children(arena);
    test_interruption(arena);
    arena_destroy(arena);
    return tap_done();
}
