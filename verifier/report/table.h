/* What `explain` prints: a table for each method. */
#ifndef VERIFIER_REPORT_TABLE_H
#define VERIFIER_REPORT_TABLE_H

#include "verifier/report/listing.h"
#include "verifier/report/page.h"

void write_listings(Page *page, const Listings *listings);

#endif
