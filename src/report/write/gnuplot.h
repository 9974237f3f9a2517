/* A plot in gnuplot's language. Users' text reaches a script only through escape_gnuplot(). */
#ifndef PDECHECK_REPORT_WRITE_GNUPLOT_H
#define PDECHECK_REPORT_WRITE_GNUPLOT_H

#include "report/write/plot.h"

/* Blocks of columns: one for the heat map, and one for each curve that has points. */
void gnuplot_data(struct buffer *out, const struct plot *plot);

/* Commands that draw it as SVG from the file that the variable `data` names. They set no output. */
void gnuplot_commands(struct buffer *out, const struct plot *plot);

#endif
