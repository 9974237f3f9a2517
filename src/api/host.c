#include "api/host.h"

#include <gsl/gsl_errno.h>
#include <pthread.h>

/* GSL has one handler for all threads, so the last to leave the library puts it back. */
static void silence_gsl(int change)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    static gsl_error_handler_t *hosts_handler;
    static int threads_inside;
    pthread_mutex_lock(&lock);
    if (threads_inside == 0)
        hosts_handler = gsl_set_error_handler_off();
    threads_inside += change;
    if (threads_inside == 0)
        gsl_set_error_handler(hosts_handler);
    pthread_mutex_unlock(&lock);
}

bool host_open(struct host *host)
{
    host->plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    return host->plain != (locale_t)0;
}

void host_close(struct host *host)
{
    freelocale(host->plain);
}

void host_put_aside(struct host *host)
{
    host->own = uselocale(host->plain);
    silence_gsl(+1);
}

void host_restore(struct host *host)
{
    silence_gsl(-1);
    uselocale(host->own);
}
