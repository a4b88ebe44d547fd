/* The assembler copies the files into read-only data. Paths start at the repository's root, where the
 * compiler runs. */
#include "verifier/report/html_assets.h"

#define FILE_NAMED(name) ".incbin \"verifier/report/html/" name "\"\n"

#define EMBED(id, files)                                                                                     \
    __asm__(".pushsection .rodata\n.globl " #id "\n.hidden " #id "\n" #id ":\n" files ".byte "               \
            "0\n.popsection")

EMBED(HTML_TEMPLATE, FILE_NAMED("page.html"));
EMBED(HTML_STYLE, FILE_NAMED("style.css"));
EMBED(HTML_SCRIPT, FILE_NAMED("common.js") FILE_NAMED("findings.js") FILE_NAMED("fields.js")
                       FILE_NAMED("layout.js") FILE_NAMED("order.js") FILE_NAMED("start.js"));
