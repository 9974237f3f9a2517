/* write/style.css, compiled in by mk/report.mk. */
#ifndef PDECHECK_REPORT_WRITE_STYLE_H
#define PDECHECK_REPORT_WRITE_STYLE_H

extern const unsigned char style_sheet[]; /* ended by a NUL */

#endif
