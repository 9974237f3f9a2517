/* The key `solver`. Nothing is started here. */
#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/limits.h"
#include "base/words.h"
#include "input/solver_form.h"
#include "input/solver_result.h"

static const char *const keys[] = {"command", "template", "output", "columns", "read",
                                   "timeout", "folder",   "build",  "requires"};

/* YAML takes an unquoted {cells} for a mapping with one key and no value. */
static const char *word_text(struct loader *loader, const struct node *node, const char *what)
{
    if (node->kind == NODE_MAPPING && node->count == 1 && node->items[0]->kind == NODE_NULL)
        return arena_printf(loader->arena, "{%s}", node->keys[0]->text);
    return node_text(node, what, loader->error);
}

static bool read_words(struct loader *loader, const struct node *node, const char *what, struct words *words)
{
    *words = (struct words){0};
    if (node->kind != NODE_LIST) {
        const char *text = node_text(node, what, loader->error);
        if (!text)
            return false;
        if (!words_split(loader->arena, text, words))
            return fail(loader->error, node->place, "a quote in `%s` is not closed", what);
    }
    for (size_t i = 0; node->kind == NODE_LIST && i < node->count; i++) {
        const char *word = word_text(loader, node->items[i], "a word of the command");
        if (!word)
            return false;
        *PUSH(loader->arena, words->items, words->count) = word;
    }
    if (words->count == 0 || !*words->items[0])
        return fail(loader->error, node->place, "`%s` is empty; name a program", what);
    return true;
}

/* A word that names a template means its filled copy: the template itself is of no use to a program. */
static const char *redirected(const struct form_reader *reader, const char *word)
{
    const struct node *files = node_get(node_get(reader->loader->root, "solver"), "template");
    for (size_t i = 0; reader->on_level && i < reader->solver->template_count; i++) {
        const char *name = reader->solver->templates[i].name;
        if (strcmp(word, name) == 0 || strcmp(word, node_item(files, i)->text) == 0)
            return arena_printf(reader->loader->arena, "{dir}/%s", name);
    }
    return word;
}

static bool read_command(const struct form_reader *reader, const struct node *node, const char *what,
                         struct command_line *command)
{
    struct words words;
    if (!read_words(reader->loader, node, what, &words))
        return false;
    struct arena *arena = reader->loader->arena;
    *command = (struct command_line){node->kind == NODE_LIST ? words_join(arena, words) : node->text,
                                     NEW(arena, struct form, words.count), words.count};
    for (size_t i = 0; i < words.count; i++)
        if (!form_read(reader, i ? redirected(reader, words.items[i]) : words.items[i], node->place,
                       &command->words[i]))
            return false;
    return true;
}

/* One command, or a list of them. */
static bool read_commands(const struct form_reader *reader, const struct node *solver, const char *key,
                          struct command_line **commands, size_t *count)
{
    const struct node *node = node_get(solver, key);
    for (size_t i = 0; node && i < node_length(node); i++)
        if (!read_command(reader, node_item(node, i), key, PUSH(reader->loader->arena, *commands, *count)))
            return false;
    return true;
}

static bool read_path(const struct form_reader *reader, const struct node *solver, const char *key,
                      struct form *form)
{
    const struct node *node = node_get(solver, key);
    if (!node)
        return true;
    const char *text = word_text(reader->loader, node, key);
    return text && form_read(reader, text, node->place, form);
}

/* heat.nml.in -> heat.nml. A lone .in stays, since input files are often called so. */
static const char *filled_name(struct arena *arena, const char *path)
{
    const char *name = path_name(path);
    const char *dot = strrchr(name, '.');
    bool marks_template = dot && dot > name &&
                          (strcmp(dot, ".template") == 0 || strcmp(dot, ".tmpl") == 0 ||
                           strcmp(dot, ".tpl") == 0 || (strcmp(dot, ".in") == 0 && strchr(name, '.') < dot));
    return marks_template ? arena_substring(arena, name, (size_t)(dot - name)) : name;
}

static bool read_template(const struct form_reader *reader, const struct node *node)
{
    struct loader *loader = reader->loader;
    struct solver *solver = reader->solver;
    const char *path = node_text(node, "template", loader->error);
    if (!path)
        return false;
    struct error cause;
    const struct source *source = file_read_text(
        loader->arena, path_join(loader->arena, path_folder(loader->arena, loader->c->file), path),
        MAX_CASE_BYTES, &cause);
    if (!source)
        return fail(loader->error, node->place, "%s", cause.text);
    const char *name = filled_name(loader->arena, path);
    for (size_t i = 0; i < solver->template_count; i++)
        if (strcmp(name, solver->templates[i].name) == 0)
            return fail(loader->error, node->place, "two templates would be written to '%s'; rename one",
                        name);
    struct input_template *file = PUSH(loader->arena, solver->templates, solver->template_count);
    file->name = name;
    return form_read(reader, source->text, (struct place){source, 0}, &file->text);
}

static bool read_templates(const struct form_reader *reader, const struct node *node)
{
    for (size_t i = 0; node && i < node_length(node); i++)
        if (!read_template(reader, node_item(node, i)))
            return false;
    return true;
}

static bool read_timeout(struct loader *loader, const struct node *node, double *seconds)
{
    if (!node)
        return true;
    char *unit;
    if (strtod(node->text, &unit) > 0 && isalpha((unsigned char)unit[strspn(unit, " ")]))
        return fail(loader->error, node->place,
                    "`timeout` is in seconds: leave the unit out, as in 90 or 5*60");
    return load_number(loader, node, "timeout", seconds) &&
           (*seconds > 0 ||
            fail(loader->error, node->place, "`timeout` is in seconds, and must be positive"));
}

static const char *case_folder(const struct loader *loader)
{
    char resolved[PATH_MAX];
    const char *folder = path_folder(loader->arena, loader->c->file);
    return realpath(folder, resolved) ? arena_string(loader->arena, resolved) : folder;
}

bool load_solver(struct loader *loader, const struct node *node)
{
    struct solver *solver = NEW(loader->arena, struct solver, 1);
    *solver = (struct solver){.case_folder = case_folder(loader), .place = node->place};
    loader->c->solver = solver;
    struct form_reader once = {loader, solver, false, node_get(node, "build") != NULL};
    struct form_reader each = {loader, solver, true, once.has_build};
    if (node->kind != NODE_MAPPING)
        return read_command(&each, node, "solver", &solver->command);
    if (!node_check_keys(loader->arena, node, "solver", keys, COUNT(keys), loader->error))
        return false;
    const struct node *command = node_get(node, "command");
    if (!command)
        return fail(loader->error, node->place, "`solver` needs a `command`, such as ./solver {cells}");
    return read_templates(&each, node_get(node, "template")) &&
           read_command(&each, command, "command", &solver->command) &&
           read_path(&each, node, "folder", &solver->folder) &&
           read_path(&each, node, "output", &solver->output) &&
           read_commands(&once, node, "requires", &solver->requirements, &solver->requirement_count) &&
           read_commands(&once, node, "build", &solver->builds, &solver->build_count) &&
           read_timeout(loader, node_get(node, "timeout"), &solver->timeout) &&
           load_columns(loader, node_get(node, "columns"), solver) &&
           load_patterns(loader, node_get(node, "read"), solver);
}
