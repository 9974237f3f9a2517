/* The library as text that can be pasted into a case: what `list`, `show` and `new` share. */
#ifndef PDECHECK_CLI_LIBRARY_TEXT_H
#define PDECHECK_CLI_LIBRARY_TEXT_H

#include "cli/cli.h"
#include "input/library.h"

/* `key: value` as YAML, each line behind `margin`. */
void write_setting(struct buffer *out, const char *margin, const char *key, const struct node *value);

/* The line that says what an equation or a scheme is. */
const char *entry_about(struct library_entry entry);

/* The entry that an operand names; its node is NULL, with an error, if there is none. `what` is "equation"
 * or "scheme for heat". */
struct library_entry entry_named(const struct invocation *call, struct library_list list, const char *what,
                                 const char *name);

/* The same among the schemes of an equation. */
struct library_entry scheme_named(const struct invocation *call, struct library_entry equation,
                                  const char *name);

/* One aligned line for each scheme of an equation, behind `margin`. */
void write_scheme_list(struct buffer *out, const char *margin, struct library_entry equation);

/* Refuse more than `most` operands. */
bool at_most_operands(const struct invocation *call, const struct command *command, size_t most);

#endif
