/* What each rule means, for readers who have only the report. */
#ifndef VERIFIER_REPORT_RULE_HELP_H
#define VERIFIER_REPORT_RULE_HELP_H

#include "verifier/rules/findings.h"

/* Plain sentences, which read the same as Markdown. */
typedef struct {
    const char *title, *harm, *remedy;
    const char *page; /* of the manual, with an example */
} RuleHelp;

const RuleHelp *rule_help(Rule rule);

#endif
