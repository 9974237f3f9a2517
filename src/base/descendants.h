/* The processes that a child of ours has started. Private to process.c. */
#ifndef PDECHECK_BASE_DESCENDANTS_H
#define PDECHECK_BASE_DESCENDANTS_H

#include <stddef.h>
#include <sys/types.h>

enum { MAX_DESCENDANTS = 1024 };

struct descendants {
    pid_t
        leader; /* our child: it leads a session, and has not been reaped, so that its id is still its own */
    struct descendant {
        pid_t id;
        unsigned long long born; /* tells it from a later process with the same id */
    } known[MAX_DESCENDANTS];
    size_t count;
};

/* Signal the leader's group, and whatever has left it but is in its session or descends from it. Those
 * found are remembered, since they lose their parent. Gives how many were still running. Signal 0 only
 * counts. Where there is no /proc, the group alone is reached, and none are counted. */
size_t descendants_signal(struct descendants *family, int signal_number);

#endif
