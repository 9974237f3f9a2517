#include "report/report.h"

#include <assert.h>

#include "report/formats.h"

void report_write(struct buffer *out, const struct suite_result *suite, enum format format, bool colour)
{
    static void (*const writers[FORMAT_COUNT])(struct buffer *, const struct suite_result *) = {
        [FORMAT_JSON] = suite_json,   [FORMAT_JUNIT] = suite_junit, [FORMAT_MARKDOWN] = suite_markdown,
        [FORMAT_LATEX] = suite_latex, [FORMAT_CSV] = suite_csv,
    };
    assert(format == FORMAT_TAP || writers[format]);
    if (format == FORMAT_TAP)
        suite_tap(out, suite, colour);
    else
        writers[format](out, suite);
}
