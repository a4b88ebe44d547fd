#include "verifier/cli/grammar.h"

#include <stddef.h>

const Option OPTIONS[OPTION_COUNT] = {
    [OPTION_METHOD] = {"--method", NULL, "NAME", false, "the method: a.b.C.name, perhaps with a descriptor"},
    [OPTION_CLASSPATH] = {"--classpath", "-cp", "A:B", true, "libraries to read but not report on"},
    [OPTION_SPEC] = {"--spec", NULL, "FILE", true, "declarations in a .locks file"},
    [OPTION_INCLUDE] = {"--include", NULL, "PKG", true, "check only this package, and those below"},
    [OPTION_EXCLUDE] = {"--exclude", NULL, "PKG", true, "read this package, but do not check it"},
    [OPTION_RELEASE] = {"--release", NULL, "N", false, "read multi-release jars as Java N (default: newest)"},
    [OPTION_STRICT] = {"--strict", NULL, NULL, false, "demand a proof: nothing may be left undeclared"},
    [OPTION_ALL] = {"--all", NULL, NULL, false, "show low-confidence findings too"},
    [OPTION_BASELINE] = {"--baseline", NULL, "FILE", false,
                         "show only the findings that FILE does not accept"},
    [OPTION_WRITE_BASELINE] = {"--write-baseline", NULL, "FILE", false,
                               "accept all of today's findings in FILE"},
    [OPTION_SOURCE_ROOT] = {"--source-root", NULL, "DIR", true, "quote the source files under DIR"},
    [OPTION_DROP_SIGNATURE] = {"--drop-signature", NULL, NULL, false,
                               "annotate a signed jar, and leave it unsigned"},
    [OPTION_MERGE] = {"--merge", NULL, NULL, false, "add this run to those behind the same -o"},
    [OPTION_FORMAT] = {"--format", NULL, "FORMAT", false,
                       "text (default), json; verify and audit: sarif, html"},
    [OPTION_OUTPUT] = {"-o", NULL, "FILE", false, "write the report to FILE, whole or not at all"},
    [OPTION_JOBS] = {"--jobs", NULL, "N", false, "use N threads (default: one for each processor)"},
    [OPTION_HELP] = {"--help", "-h", NULL, false, "show this help"},
    [OPTION_VERSION] = {"--version", NULL, NULL, false, "show the version"},
};

enum {
    COMMON_OPTIONS = OPTION_BIT(OPTION_SPEC) | OPTION_BIT(OPTION_FORMAT) | OPTION_BIT(OPTION_OUTPUT) |
                     OPTION_BIT(OPTION_JOBS) | OPTION_BIT(OPTION_HELP) | OPTION_BIT(OPTION_VERSION),
    READING_OPTIONS = COMMON_OPTIONS | OPTION_BIT(OPTION_CLASSPATH) | OPTION_BIT(OPTION_RELEASE),
    CHECKING_OPTIONS = READING_OPTIONS | OPTION_BIT(OPTION_INCLUDE) | OPTION_BIT(OPTION_EXCLUDE),
    FINDING_OPTIONS = CHECKING_OPTIONS | OPTION_BIT(OPTION_ALL) | OPTION_BIT(OPTION_BASELINE) |
                      OPTION_BIT(OPTION_WRITE_BASELINE) | OPTION_BIT(OPTION_SOURCE_ROOT),
};

const Command COMMANDS[COMMAND_COUNT] = {
    [COMMAND_VERIFY] =
        {
            .name = "verify",
            .operands = "PATH...",
            .allowed = FINDING_OPTIONS | OPTION_BIT(OPTION_STRICT),
            .summary = "check every lock declaration",
            .description = "Checks that guarded fields and methods are used only with their locks held, and\n"
                           "that locks are released. Declarations come from annotations (any @GuardedBy\n"
                           "counts) and from spec files. A field without one is counted, not checked.\n"
                           "With --strict it is a finding, and the verdict 'proved' means: no data race, no\n"
                           "lock-order deadlock and no breach of encapsulation.\n",
            .examples = "  safejvml verify target/classes\n"
                        "  safejvml verify target/classes --strict\n"
                        "  safejvml verify app.jar -cp lib/guava.jar --spec app.locks\n"
                        "  safejvml verify app.jar --format json -o report.json\n"
                        "  safejvml verify app.jar --source-root . --format sarif -o report.sarif\n",
        },
    [COMMAND_AUDIT] =
        {
            .name = "audit",
            .operands = "PATH...",
            .allowed = FINDING_OPTIONS,
            .summary = "find likely races and deadlocks",
            .description =
                "Does all that verify does, then infers the guards and the lock order that nobody\n"
                "declared, and reports likely races and deadlocks, the most harmful first. It\n"
                "needs no annotations. An audit without findings is not a proof.\n",
            .examples = "  safejvml audit app.jar\n"
                        "  safejvml audit app.jar -cp lib/guava.jar --all\n"
                        "  safejvml audit app.jar --format html -o report.html\n"
                        "  safejvml audit app.jar --write-baseline safejvml.baseline\n"
                        "  safejvml audit app.jar --baseline safejvml.baseline\n",
        },
    [COMMAND_INFER] =
        {
            .name = "infer",
            .operands = "PATH... -o X.locks",
            .allowed = CHECKING_OPTIONS,
            .output_help = "the spec file to write (default: standard output)",
            .summary = "write inferred declarations as a spec file",
            .description = "Infers the declarations that the code keeps to, and writes them as a spec file,\n"
                           "with the evidence in comments. What is declared already is respected, and not\n"
                           "repeated. The last lines say what verify proves with the file. The exit status\n"
                           "is 0 once it is written; after bad input, it is not.\n",
            .examples = "  safejvml infer app.jar -o app.locks\n"
                        "  safejvml verify app.jar --spec app.locks\n",
        },
    [COMMAND_DISCOVER] =
        {
            .name = "discover",
            .operands = "-o X.locks -- java ...",
            .allowed = (CHECKING_OPTIONS & ~OPTION_BIT(OPTION_FORMAT)) | OPTION_BIT(OPTION_MERGE),
            .required = OPTION_BIT(OPTION_INCLUDE) | OPTION_BIT(OPTION_OUTPUT),
            .output_help = "the spec file to write; FILE.runs keeps the runs",
            .summary = "write the declarations that a run keeps to",
            .description =
                "Runs a program, or a launcher such as mvn, and watches the fields of the\n"
                "included packages. It writes what infer can prove, and the guards and owners\n"
                "that the run kept to, so that verify reports the code that does not. A field\n"
                "that was seen without a common lock becomes a comment with two witnesses.\n"
                "Streams and exit status are the program's. Classes are read from where it loaded\n"
                "them, unless a PATH stands before the --.\n",
            .examples = "  safejvml discover --include shop -o shop.locks -- java -jar shop.jar\n"
                        "  safejvml discover target/classes --include shop -o shop.locks -- mvn test\n"
                        "  safejvml verify shop.jar --spec shop.locks\n",
        },
    [COMMAND_ANNOTATE] =
        {
            .name = "annotate",
            .operands = "PATH -o OUT",
            .allowed = COMMON_OPTIONS | OPTION_BIT(OPTION_DROP_SIGNATURE),
            .required = OPTION_BIT(OPTION_OUTPUT),
            .output_help = "the annotated class file, jar or folder; may be PATH",
            .summary = "write declarations into class files",
            .description = "Copies PATH to OUT, with the declarations of its annotations and of spec files\n"
                           "in class-file attributes. They then travel with the classes, and outlast tools\n"
                           "that strip annotations. Nothing else changes, and no code is checked. After an\n"
                           "error, nothing is written.\n",
            .examples = "  safejvml annotate app.jar -o app.jar\n"
                        "  safejvml annotate lib.jar --spec lib.locks -o lib-annotated.jar\n",
        },
    [COMMAND_EXPLAIN] =
        {
            .name = "explain",
            .operands = "PATH... --method NAME",
            .allowed = READING_OPTIONS | OPTION_BIT(OPTION_METHOD),
            .required = OPTION_BIT(OPTION_METHOD),
            .summary = "show the locks held at each instruction",
            .description =
                "Shows what the verifier knows before each instruction of a method: the locals,\n"
                "the stack, the locks held (LS) and the lowest lock level held (L_min). Without a\n"
                "descriptor, every overload is shown.\n",
            .examples = "  safejvml explain app.jar --method shop.Cart.total\n"
                        "  safejvml explain app.jar --method 'shop.Cart$Line.<init>(I)V'\n",
        },
};
