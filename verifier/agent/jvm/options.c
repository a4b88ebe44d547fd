#include "verifier/agent/jvm/options.h"

#include <errno.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text.h"

#define ALL_OPTIONS                                                                                          \
    "mode=enforce|warn, strict, include=PKG, exclude=PKG, spec=FILE, baseline=FILE, report=FILE, record=DIR"

static bool is(const char *word, const char *known) {
    return strcmp(word, known) == 0;
}

static const char *choose(Arena *arena, const char *name, const char *value, const char *no, const char *yes,
                          bool *result) {
    *result = is(value, yes);
    return *result || is(value, no)
               ? NULL
               : arena_printf(arena, "%s takes %s or %s, not '%s'", name, no, yes, value);
}

static void add_packages(Arena *arena, Words *packages, char *value) {
    char *rest = NULL;
    for (char *package = strtok_r(value, ":", &rest); package; package = strtok_r(NULL, ":", &rest))
        VEC_PUSH(arena, packages, package);
}

/* Forked JVMs share their options, so `%p` gives each a report of its own. The report is written at the very
 * end, which is too late to hear that it cannot be. */
static const char *read_report(Arena *arena, const char *value, AgentOptions *options) {
    const char *mark = strstr(value, "%p");
    options->report = mark ? arena_printf(arena, "%.*s%ld%s", (int)(mark - value), value, (long)getpid(),
                                          mark + strlen("%p"))
                           : value;
    options->format = ends_with(value, ".txt")     ? SAFEJVML_TEXT
                      : ends_with(value, ".sarif") ? SAFEJVML_SARIF
                                                   : SAFEJVML_JSON;
    const char *slash = strrchr(options->report, '/');
    const char *folder =
        slash ? arena_printf(arena, "%.*s", (int)(slash + 1 - options->report), options->report) : ".";
    return access(options->report, W_OK) == 0 || access(folder, W_OK) == 0
               ? NULL
               : arena_printf(arena, "report=%s cannot be written: %s", value, file_error(arena, errno));
}

static const char *read_option(Arena *arena, const char *name, char *value, AgentOptions *options) {
    if (is(name, "mode"))
        return choose(arena, name, value, "enforce", "warn", &options->warns);
    if (is(name, "strict"))
        return choose(arena, name, value, "false", "true", &options->strict);
    if ((is(name, "report") && options->report) || (is(name, "baseline") && options->baseline) ||
        (is(name, "record") && options->recordings))
        return arena_printf(arena, "%s is given twice", name);
    if (is(name, "report"))
        return read_report(arena, value, options);
    if (is(name, "include") || is(name, "exclude"))
        add_packages(arena, is(name, "include") ? &options->included : &options->excluded, value);
    else if (is(name, "spec"))
        VEC_PUSH(arena, &options->specs, value);
    else if (is(name, "record"))
        options->recordings = value;
    else
        options->baseline = value;
    return NULL;
}

static const char *check_name(Arena *arena, const char *name) {
    static const char *const NAMES[] = {"mode", "strict",   "include", "exclude",
                                        "spec", "baseline", "report",  "record"};
    enum { MOST_SLIPS = 2 };
    const char *nearest = NULL;
    unsigned fewest = MOST_SLIPS + 1;
    for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
        if (is(name, NAMES[i]))
            return NULL;
        const unsigned slips = edit_distance(name + strspn(name, "-"), NAMES[i]);
        nearest = slips < fewest ? NAMES[i] : nearest;
        fewest = slips < fewest ? slips : fewest;
    }
    return nearest ? arena_printf(arena, "unknown option '%s'; did you mean '%s'?", name, nearest)
                   : arena_printf(arena, "unknown option '%s'; the options are " ALL_OPTIONS, name);
}

static const char *check_recording(const AgentOptions *options) {
    if (options->warns || options->strict || options->specs.count || options->baseline || options->report)
        return "record checks nothing, so it goes only with include and exclude";
    return options->included.count ? NULL : "record needs include=PKG";
}

const char *agent_options_parse(Arena *arena, const char *text, AgentOptions *options) {
    *options = (AgentOptions){0};
    char *rest = NULL;
    for (char *word = strtok_r(arena_printf(arena, "%s", text ? text : ""), ",", &rest); word;
         word = strtok_r(NULL, ",", &rest)) {
        char *value = strchr(word, '=');
        if (value)
            *value++ = '\0';
        else if (is(word, "strict"))
            value = arena_printf(arena, "true");
        const char *error = check_name(arena, word);
        if (!error)
            error = value && *value
                        ? read_option(arena, word, value, options)
                        : arena_printf(arena, "%s needs a value; the options are " ALL_OPTIONS, word);
        if (error)
            return error;
    }
    return options->recordings ? check_recording(options) : NULL;
}
