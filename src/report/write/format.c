#include "report/write/format.h"

const char *const format_names[FORMAT_COUNT] = {"tap", "json", "junit", "markdown", "latex", "csv", "text"};
