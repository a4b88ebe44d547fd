/* The races on one field under one heading, so that its guard and the evidence for it are told once. */
#ifndef VERIFIER_REPORT_RACES_H
#define VERIFIER_REPORT_RACES_H

#include "verifier/report/page.h"

typedef VEC(const Finding *) FindingList;

typedef struct {
    const Finding *first;
    const Finding *with_guard;     /* the first that names a guard, or NULL */
    VEC(FindingList *) by_message; /* in the report's order */
    uint32_t places, likely_places;
} RacyField;

/* For each finding, by index, the field that it is the first race on; else NULL. */
RacyField **racy_fields(Arena *arena, const Findings *findings);

void write_races(Page *page, const RacyField *field);

#endif
