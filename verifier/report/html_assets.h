/* The files of verifier/report/html/, compiled in. */
#ifndef VERIFIER_REPORT_HTML_ASSETS_H
#define VERIFIER_REPORT_HTML_ASSETS_H

#define HTML_ASSET(name) extern const char name[] __attribute__((visibility("hidden")))

/* The page, with a `{{name}}` wherever html.c puts something in. */
HTML_ASSET(HTML_TEMPLATE);
HTML_ASSET(HTML_STYLE);
HTML_ASSET(HTML_SCRIPT);

#endif
