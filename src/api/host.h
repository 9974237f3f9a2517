/* The calling program's settings, which are put aside while the library works and are back while it does not:
 * its locale, in which 0.5 may print as 0,5, and GSL's error handler, which by default aborts. */
#ifndef PDECHECK_API_HOST_H
#define PDECHECK_API_HOST_H

#include <locale.h>
#include <stdbool.h>

struct host {
    locale_t plain, own;
};

/* False if there is no memory. */
bool host_open(struct host *host);
void host_close(struct host *host);

void host_put_aside(struct host *host);
void host_restore(struct host *host);

#endif
