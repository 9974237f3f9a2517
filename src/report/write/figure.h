/* Plots on the disk: STEM.dat, the script STEM.gp, and the STEM.svg that it draws. */
#ifndef PDECHECK_REPORT_WRITE_FIGURE_H
#define PDECHECK_REPORT_WRITE_FIGURE_H

#include "base/limits.h"
#include "report/write/plot.h"

struct figure {
    const char *name, *title, *caption, *data, *commands;
    size_t offset; /* of its place in the page's body */

    /* Set by figures_draw(). */
    const char *stem;            /* lower-case letters, digits and dashes */
    const char *svg;             /* NULL if it was not drawn */
    const struct figure *source; /* the first figure that looks the same, whose files it shares; or itself */
};

struct figure figure_of(struct arena *arena, const struct plot *plot);

/* Replace the plots that an earlier call left in `folder`, with one gnuplot process for all. A plot with a
 * file that is not ours is left whole, and its stem is not used. *warning is set if a plot was not drawn. */
bool figures_draw(struct arena *arena, struct figure *figures, size_t count, const char *folder,
                  const struct budget *budget, const char **warning, struct error *error);

#endif
