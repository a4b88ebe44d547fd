/* What `explain` shows of a method: the state before each instruction, as in Figure 12 of the SafeJVML paper.
 * Equal value texts, such as `Account#1`, are the same object. All text is raw. */
#ifndef VERIFIER_REPORT_LISTING_H
#define VERIFIER_REPORT_LISTING_H

#include "verifier/rules/findings.h"

typedef struct {
    uint32_t pc, line;
    const char *instruction;
    bool reachable;
    Strings locals; /* one for each slot; NULL where the slot holds nothing */
    Strings stack;  /* the top last */
    Strings locks;  /* LS, in the order of acquisition */
    Strings levels; /* L_min, the lowest last; empty for infinity */
    Strings ended;  /* the intervals that are over */
} ListingRow;

typedef struct {
    Place place;
    const char *signature; /* `static void Account.transfer(Account, Account, int)` */
    Strings notes;         /* what it requires, what its callers hold, its summary */
    VEC(ListingRow) rows;
} Listing;

typedef VEC(Listing) Listings;

#endif
