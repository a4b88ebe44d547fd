/* getopt_long is of no use here: it cannot take `-cp`, and it accepts every abbreviation, each of which a
 * later option could break. */
#include "verifier/cli/arguments.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"
#include "verifier/cli/launch.h"
#include "verifier/console/complain.h"

typedef struct {
    Arena *arena;
    char **words; /* those still to read */
    Arguments *arguments;
} Parser;

/* The known word that a mistyped one most likely meant. */
typedef struct {
    const char *typed, *best;
    unsigned distance;
} Guess;

static const char *without_dashes(const char *word) {
    return word + strspn(word, "-");
}

static void consider(Guess *guess, const char *known) {
    enum { SHORTEST_ABBREVIATION = 3, LETTERS_PER_SLIP = 3 };
    const char *typed = without_dashes(guess->typed);
    const char *bare = without_dashes(known);
    const unsigned distance = edit_distance(typed, bare);
    const bool is_near = distance <= strlen(bare) / LETTERS_PER_SLIP ||
                         (strlen(typed) >= SHORTEST_ABBREVIATION && starts_with(bare, typed));
    if (is_near && (!guess->best || distance < guess->distance))
        *guess = (Guess){guess->typed, known, distance};
}

static bool reject(const char *what, const Guess *guess) {
    if (guess->best)
        return complain("unknown %s '%s'; did you mean '%s'?", what, guess->typed, guess->best);
    return complain("unknown %s '%s'", what, guess->typed);
}

static bool read_command(Arguments *arguments, const char *word) {
    Guess guess = {.typed = word};
    for (const Command *command = COMMANDS; command < COMMANDS + COMMAND_COUNT; command++) {
        if (strcmp(word, command->name) == 0) {
            arguments->command = command;
            return true;
        }
        consider(&guess, command->name);
    }
    consider(&guess, OPTIONS[OPTION_HELP].name);
    consider(&guess, OPTIONS[OPTION_VERSION].name);
    if (!guess.best && access(word, F_OK) == 0)
        return complain("a command must come first, as in 'safejvml verify %s'", word);
    return reject("command", &guess);
}

static bool read_operand(Parser *parser, const char *word) {
    if (!parser->arguments->command)
        return read_command(parser->arguments, word);
    if (!*word)
        return complain("a PATH is empty");
    const bool discovers = parser->arguments->command == &COMMANDS[COMMAND_DISCOVER];
    if (discovers && is_java(word))
        return complain("'%s' is no PATH of classes; the program goes after --", word);
    if (discovers && access(word, F_OK) != 0)
        return complain("'%s' does not exist: classes must be compiled first, and the program goes after --",
                        word);
    VEC_PUSH(parser->arena, &parser->arguments->paths, word);
    return true;
}

/* An empty entry, as "$A:$B" so easily has, names nothing. */
static void read_classpath(Parser *parser, const char *value) {
    char *rest = NULL;
    char *entries = arena_printf(parser->arena, "%s", value);
    for (char *entry = strtok_r(entries, ":", &rest); entry; entry = strtok_r(NULL, ":", &rest))
        VEC_PUSH(parser->arena, &parser->arguments->classpath, entry);
}

static bool read_format(Arguments *arguments, const char *value) {
    static const char *const NAMES[] = {[SAFEJVML_TEXT] = "text",
                                        [SAFEJVML_JSON] = "json",
                                        [SAFEJVML_SARIF] = "sarif",
                                        [SAFEJVML_HTML] = "html"};
    for (arguments->format = 0; arguments->format < COUNT_OF(NAMES); arguments->format++)
        if (NAMES[arguments->format] && strcmp(value, NAMES[arguments->format]) == 0)
            return true;
    return complain("--format takes text, json, sarif or html, not '%s'", value);
}

static bool read_number(OptionId id, const char *value, unsigned *result) {
    const unsigned long number = value[strspn(value, "0123456789")] ? 0 : strtoul(value, NULL, 10);
    if (!number)
        return complain("%s takes a number from 1 up, not '%s'", OPTIONS[id].name, value);
    *result = number < UINT_MAX ? (unsigned)number : UINT_MAX;
    return true;
}

static bool read_value(Parser *parser, OptionId id, const char *value) {
    Arguments *arguments = parser->arguments;
    switch (id) {
    case OPTION_FORMAT:
        return read_format(arguments, value);
    case OPTION_JOBS:
        return read_number(id, value, &arguments->jobs);
    case OPTION_RELEASE:
        return read_number(id, value, &arguments->release);
    case OPTION_INCLUDE:
        VEC_PUSH(parser->arena, &arguments->included, value);
        break;
    case OPTION_EXCLUDE:
        VEC_PUSH(parser->arena, &arguments->excluded, value);
        break;
    case OPTION_CLASSPATH:
        read_classpath(parser, value);
        break;
    case OPTION_SPEC:
        VEC_PUSH(parser->arena, &arguments->specs, value);
        break;
    case OPTION_SOURCE_ROOT:
        VEC_PUSH(parser->arena, &arguments->source_roots, value);
        break;
    case OPTION_BASELINE:
        arguments->baseline = value;
        break;
    case OPTION_WRITE_BASELINE:
        arguments->new_baseline = value;
        return strcmp(value, "-") != 0 || complain("--write-baseline takes a file, not '-'");
    case OPTION_METHOD:
        arguments->method = value;
        break;
    case OPTION_OUTPUT:
        arguments->output = strcmp(value, "-") == 0 ? NULL : value;
        break;
    default:
        break;
    }
    return true;
}

/* OPTION_COUNT if there is none. */
static OptionId option_named(const char *name) {
    OptionId id = 0;
    while (id < OPTION_COUNT && strcmp(name, OPTIONS[id].name) != 0 &&
           !(OPTIONS[id].alias && strcmp(name, OPTIONS[id].alias) == 0))
        id++;
    return id;
}

static bool reject_option(const char *name) {
    Guess guess = {.typed = name};
    for (const Option *option = OPTIONS; option < OPTIONS + OPTION_COUNT; option++) {
        consider(&guess, option->name);
        if (option->alias)
            consider(&guess, option->alias);
    }
    return reject("option", &guess);
}

static bool looks_like_option(const char *word) {
    return word[0] == '-' && word[1];
}

/* `--jobs --all` has lost a value; but `--jobs -1` has a wrong one, and deserves to hear that. */
static const char *take_value(Parser *parser) {
    const char *word = *parser->words;
    if (!word || starts_with(word, "--") || option_named(word) != OPTION_COUNT)
        return NULL;
    return *parser->words++;
}

static bool read_option(Parser *parser, const char *word) {
    const char *equals = strchr(word, '=');
    const char *name = equals ? arena_printf(parser->arena, "%.*s", (int)(equals - word), word) : word;
    const OptionId id = option_named(name);
    if (id == OPTION_COUNT)
        return reject_option(name);
    const Option *option = &OPTIONS[id];
    if (option->value && !option->repeatable && was_given(parser->arguments, id))
        return complain("%s is given twice", name);
    parser->arguments->given |= OPTION_BIT(id);
    if (!option->value)
        return !equals || complain("%s takes no value", name);
    const char *value = equals ? equals + 1 : take_value(parser);
    if (!value || (!*value && id != OPTION_CLASSPATH))
        return complain("%s needs a value: %s %s", name, name, option->value);
    return read_value(parser, id, value);
}

static bool fits_discover(const Arguments *arguments) {
    if (!arguments->program || !*arguments->program)
        return complain("discover needs a program after --, as in '-- java -jar app.jar'");
    return arguments->output || complain("standard output is the program's; give -o a file");
}

static bool fits_command(const Arguments *arguments) {
    const Command *command = arguments->command;
    if (!command)
        return complain("no command is given");
    for (OptionId id = 0; id < OPTION_COUNT; id++) {
        if (was_given(arguments, id) && !(command->allowed & OPTION_BIT(id)))
            return complain("%s is not an option of %s", OPTIONS[id].name, command->name);
        if (!was_given(arguments, id) && (command->required & OPTION_BIT(id)))
            return complain("%s needs %s %s", command->name, OPTIONS[id].name, OPTIONS[id].value);
    }
    if (arguments->format > SAFEJVML_JSON && !(command->allowed & OPTION_BIT(OPTION_SOURCE_ROOT)))
        return complain("%s reports in text or json; sarif and html are for verify and audit", command->name);
    if (command == &COMMANDS[COMMAND_ANNOTATE] && arguments->paths.count > 1)
        return complain("annotate takes one PATH, not %u", arguments->paths.count);
    if (command == &COMMANDS[COMMAND_ANNOTATE] && !arguments->output)
        return complain("annotate cannot write to standard output; give -o a file or a folder");
    if (command == &COMMANDS[COMMAND_DISCOVER])
        return fits_discover(arguments);
    return arguments->paths.count ||
           complain("%s needs a PATH: a class file, a jar or a folder", command->name);
}

bool arguments_parse(Arena *arena, char **words, Arguments *arguments) {
    Parser parser = {arena, words, arguments};
    bool takes_options = true;
    *arguments = (Arguments){.format = SAFEJVML_TEXT};
    while (*parser.words && !arguments->program) {
        const char *word = *parser.words++;
        if (takes_options && strcmp(word, "--") == 0 && arguments->command == &COMMANDS[COMMAND_DISCOVER])
            arguments->program = parser.words;
        else if (takes_options && strcmp(word, "--") == 0)
            takes_options = false;
        else if (!(takes_options && looks_like_option(word) ? read_option : read_operand)(&parser, word))
            return false;
    }
    arguments->report_file = arguments->command && arguments->command->output_help ? NULL : arguments->output;
    return was_given(arguments, OPTION_HELP) || was_given(arguments, OPTION_VERSION) ||
           fits_command(arguments);
}
