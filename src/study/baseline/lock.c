/* The holder removes the file before it lets go. So whoever gets the lock looks whether its file is still the
 * one of that name, and starts again if not. A file that a killed process left behind does no harm. */
#include "study/baseline/lock.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

struct lock {
    const char *path;
    int file;
};

static void release(void *object)
{
    struct lock *lock = object;
    unlink(lock->path);
    close(lock->file);
}

static bool is_current(const struct lock *lock)
{
    struct stat held;
    struct stat named;
    return fstat(lock->file, &held) == 0 && stat(lock->path, &named) == 0 && held.st_dev == named.st_dev &&
           held.st_ino == named.st_ino;
}

bool lock_take(struct arena *arena, const char *path, struct error *error)
{
    struct lock *lock = NEW(arena, struct lock, 1);
    lock->path = path;
    for (;;) {
        lock->file = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
        if (lock->file < 0)
            return fail_with(error, STATUS_SYSTEM, "%s: cannot make this file: %s", path, strerror(errno));
        /* On a file system that has no locks, go on without. */
        bool interrupted = flock(lock->file, LOCK_EX) != 0 && errno == EINTR;
        if (!interrupted && is_current(lock))
            break;
        close(lock->file);
        if (interrupted)
            return fail_with(error, STATUS_INTERRUPTED, "interrupted");
    }
    arena_defer(arena, release, lock);
    return true;
}
