/* How far each field is proved. */
#ifndef VERIFIER_RULES_STOCK_H
#define VERIFIER_RULES_STOCK_H

#include "verifier/rules/checker.h"

/* What an outcome was counted from, for a report that wants more than the counts. */
typedef struct Basis {
    Checker *checker;
    bool input_is_whole;
} Basis;

/* Whether it can change, or has a declared guard. */
bool field_is_counted(const Field *field);

Standing field_standing(const Checker *checker, const Field *field, bool input_is_whole);

#endif
