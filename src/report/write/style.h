/* The style sheet of every page. */
#ifndef PDECHECK_REPORT_WRITE_STYLE_H
#define PDECHECK_REPORT_WRITE_STYLE_H

#include "base/buffer.h"

void style_sheet(struct buffer *out);

#endif
