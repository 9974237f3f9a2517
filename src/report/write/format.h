/* The formats that commands print. */
#ifndef PDECHECK_REPORT_WRITE_FORMAT_H
#define PDECHECK_REPORT_WRITE_FORMAT_H

enum format {
    FORMAT_TAP,
    FORMAT_JSON,
    FORMAT_JUNIT,
    FORMAT_MARKDOWN,
    FORMAT_LATEX,
    FORMAT_CSV,
    FORMAT_TEXT,
    FORMAT_COUNT
};

extern const char *const format_names[FORMAT_COUNT];

#endif
