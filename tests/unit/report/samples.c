#include "tests/unit/report/samples.h"

Strings strings_of(const char **items, uint32_t count) {
    return (Strings){arena_copy(fixture.arena, items, count * sizeof *items), count, count};
}

Outcome clean_outcome(void) {
    return (Outcome){.command = "verify",
                     .paths = STRINGS("shop.jar"),
                     .verdict = VERDICT_PARTIAL,
                     .classes = 2,
                     .methods = 7,
                     .declarations = 2,
                     .fields = {.total = 2, .proved = 2}};
}

Outcome rejected_outcome(void) {
    Finding finding = {.rule = RULE_UNGUARDED_ACCESS,
                       .subject = "shop.Cart.total",
                       .place = {"shop.Cart", "peek", "()J", "Cart.peek", "shop/Cart.java", 14, 1},
                       .message = "Cart.total is read without its lock 'this'",
                       .advice = "make peek synchronized",
                       .locks = STRINGS("shop.Cart"),
                       .fingerprint = 0x0f0c1e9a77b2d413};
    const TraceStep step = {
        {"shop.Cart", "add", "(J)V", "Cart.add", "shop/Cart.java", 9, 2, NULL}, "holds it here", 0};
    VEC_PUSH(fixture.arena, &finding.trace, step);

    Outcome outcome = clean_outcome();
    outcome.verdict = VERDICT_REJECTED;
    outcome.fields = (FieldCounts){.total = 2, .proved = 1, .violated = 1};
    VEC_PUSH(fixture.arena, &outcome.findings, finding);
    return outcome;
}

Outcome hostile_outcome(void) {
    const Place place = {HOSTILE, HOSTILE, HOSTILE, HOSTILE, HOSTILE, 0, 1, HOSTILE};
    Outcome outcome = rejected_outcome();
    Finding *finding = &outcome.findings.items[0];
    finding->subject = finding->message = finding->advice = HOSTILE;
    finding->place = place;
    finding->trace.items[0] = (TraceStep){place, HOSTILE, 0};
    finding->held = finding->locks = STRINGS(HOSTILE);
    outcome.paths = outcome.unknown_classes = outcome.errors = outcome.warnings = STRINGS(HOSTILE);
    VEC_PUSH(fixture.arena, &outcome.trusted, (TrustedItem){HOSTILE, HOSTILE});
    return outcome;
}

Finding malformed_finding(void) {
    return (Finding){.rule = RULE_MALFORMED_CLASS,
                     .place = {.file = "shop.jar!/A.class", .pc = NO_PC},
                     .message = "the file ends too early",
                     .offset = 10};
}

Listings sample_listings(void) {
    const Strings locals = STRINGS("Account#1", NULL);
    const Strings account = STRINGS("Account#1");
    const ListingRow rows[] = {
        {0, 5, "aload_0", true, .locals = locals},
        {1, 5, "monitorenter", true, .locals = locals, .stack = account},
        {2, 6, "return", true, STRINGS("Account#1", "int"), .locks = account, .levels = STRINGS("Bank.low")},
        {3, 0, "nop", .reachable = false},
    };
    Listing listing = {
        .place = {"bank.Account", "hold", "()V", "Account.hold", "bank/Account.java", 5, NO_PC},
        .signature = "void Account.hold()",
        .notes = STRINGS("acquires this")};
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        VEC_PUSH(fixture.arena, &listing.rows, rows[i]);
    Listings listings = {0};
    VEC_PUSH(fixture.arena, &listings, listing);
    return listings;
}
