/* The Greek letters that LaTeX has names for. */
#ifndef PDECHECK_REPORT_WRITE_GREEK_H
#define PDECHECK_REPORT_WRITE_GREEK_H

struct greek_letter {
    const char *name; /* "alpha" */
    const char *sign; /* in UTF-8 */
};

/* NULL if there is none. */
const struct greek_letter *greek_by_name(const char *name);
const struct greek_letter *greek_by_sign(const char *sign);

#endif
