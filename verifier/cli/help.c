#include "verifier/cli/help.h"

static const char PATHS[] = "A PATH is a class file, an archive (jar, war, ear, aar, jmod), a folder of\n"
                            "these, or 'dir/*'. Options may stand before or after paths; after --,\n"
                            "everything is a path.\n";

static const char STATUSES[] = "Exit status:\n"
                               "  0  no finding (the last lines say how much was proved)\n"
                               "  1  findings\n"
                               "  2  wrong usage, unreadable input or unwritable output\n"
                               "  3  a fault of safejvml, or no memory left\n";

static const char PROGRAM_STATUSES[] =
    "Exit status:\n"
    "  N  the program's, or 128 plus the signal that killed it\n"
    "  2  wrong usage; or the program gave 0, but no spec could be written\n";

static void add_option(Text *text, const Option *option, const char *help) {
    Text usage = {.arena = text->arena};
    if (option->alias)
        text_printf(&usage, "%s, ", option->alias);
    text_printf(&usage, "%s %s", option->name, option->value ? option->value : "");
    text_printf(text, "  %-23s%s%s\n", text_string(&usage), help ? help : option->help,
                option->repeatable ? " (repeatable)" : "");
}

static void add_options(Text *text, unsigned options, const Command *command) {
    const bool runs_program = command == &COMMANDS[COMMAND_DISCOVER];
    const char *output_help = command ? command->output_help : NULL;
    text_printf(text, "%s%s\nOptions:\n", runs_program ? "" : "\n", runs_program ? "" : PATHS);
    for (unsigned id = 0; id < OPTION_COUNT; id++)
        if (options & OPTION_BIT(id))
            add_option(text, &OPTIONS[id], id == OPTION_OUTPUT ? output_help : NULL);
    text_printf(text, "\n%s", runs_program ? PROGRAM_STATUSES : STATUSES);
}

static void add_command_help(Text *text, const Command *command) {
    const bool runs_program = command == &COMMANDS[COMMAND_DISCOVER];
    text_printf(text, "Usage: safejvml %s %s%s%s\n\n%s", command->name,
                runs_program ? "--include PKG [OPTION]... " : "", command->operands,
                runs_program ? "" : " [OPTION]...", command->description);
    add_options(text, command->allowed, command);
    text_printf(text, "\nExamples:\n%s", command->examples);
}

static void add_general_help(Text *text) {
    text_add(text, "Usage: safejvml COMMAND PATH... [OPTION]...\n\n"
                   "Checks that compiled Java holds the locks that it declares.\n\nCommands:\n");
    for (const Command *command = COMMANDS; command < COMMANDS + COMMAND_COUNT; command++)
        text_printf(text, "  %-9s%-23s%s\n", command->name, command->operands, command->summary);
    add_options(text, ~0U, NULL);
    text_add(text, "\nStart with 'safejvml audit app.jar'. 'safejvml COMMAND --help' has examples.\n");
}

const char *help_text(Arena *arena, const Command *command) {
    Text text = {.arena = arena};
    if (command)
        add_command_help(&text, command);
    else
        add_general_help(&text);
    return text_string(&text);
}
