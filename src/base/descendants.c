/* A process group is not enough: mpirun, timeout and shells with job control start groups of their own. */
#include "base/descendants.h"

#include <dirent.h>
#include <fcntl.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Fields of /proc/ID/stat, numbered as in proc(5). */
enum { STAT_PARENT = 4, STAT_GROUP = 5, STAT_SESSION = 6, STAT_START_TIME = 22, STAT_BYTES = 1024 };

struct process_status {
    bool running;
    pid_t parent, group, session;
    unsigned long long born;
};

static bool status_of(pid_t id, struct process_status *status)
{
    char text[STAT_BYTES];
    snprintf(text, sizeof text, "/proc/%ld/stat", (long)id);
    int file = open(text, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    ssize_t length = read(file, text, sizeof text - 1);
    close(file);
    text[length > 0 ? length : 0] = '\0';
    char *at = strrchr(text, ')'); /* the name before it may hold anything */
    if (!at || strlen(at) < 3)
        return false;
    bool running = at[2] != 'Z' && at[2] != 'X';
    at += 3;
    unsigned long long field[STAT_START_TIME + 1];
    for (int i = STAT_PARENT; i <= STAT_START_TIME; i++)
        field[i] = strtoull(at, &at, 10);
    *status = (struct process_status){running, (pid_t)field[STAT_PARENT], (pid_t)field[STAT_GROUP],
                                      (pid_t)field[STAT_SESSION], field[STAT_START_TIME]};
    return true;
}

static bool is_known(const struct descendants *family, pid_t id)
{
    struct process_status status;
    for (size_t i = 0; i < family->count; i++)
        if (family->known[i].id == id && status_of(id, &status) && status.born == family->known[i].born)
            return true;
    return false;
}

/* One pass over all processes. Whether it found a new one. */
static bool find_more(struct descendants *family)
{
    DIR *all = opendir("/proc");
    if (!all)
        return false;
    size_t before = family->count;
    for (struct dirent *entry; family->count < MAX_DESCENDANTS && (entry = readdir(all));) {
        pid_t id = (pid_t)strtol(entry->d_name, NULL, 10);
        struct process_status status;
        if (id <= 0 || !status_of(id, &status) || !status.running || is_known(family, id))
            continue;
        if (status.session == family->leader || is_known(family, status.parent))
            family->known[family->count++] = (struct descendant){id, status.born};
    }
    closedir(all);
    return family->count > before;
}

size_t descendants_signal(struct descendants *family, int signal_number)
{
    while (find_more(family))
        continue;
    kill(-family->leader, signal_number);
    size_t running = 0;
    for (size_t i = 0; i < family->count; i++) {
        struct descendant one = family->known[i];
        struct process_status status;
        if (!status_of(one.id, &status) || status.born != one.born || !status.running)
            continue;
        running++;
        if (status.group != family->leader)
            kill(one.id, signal_number);
    }
    return running;
}
