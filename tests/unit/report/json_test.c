#include <jansson.h>
#include <stdlib.h>
#include <string.h>

#include "tests/unit/report/samples.h"

static const char *json_of(const Outcome *outcome, const Listings *listings) {
    return report_as_json(fixture.arena,
                          &(Report){.outcome = outcome, .listings = listings, .version = "1.2"});
}

/* The report parsed, and written again on one line with ' for ". */
static const char *compact(const char *json) {
    json_t *root = json_loads(json, JSON_REJECT_DUPLICATES, NULL);
    ck_assert_ptr_nonnull(root);
    const size_t length = json_dumpb(root, NULL, 0, JSON_COMPACT);
    char *text = arena_alloc(fixture.arena, length + 1, 1);
    json_dumpb(root, text, length, JSON_COMPACT);
    json_decref(root);
    for (char *quote = strchr(text, '"'); quote; quote = strchr(quote, '"'))
        *quote = '\'';
    return text;
}

static void assert_holds(const char *json, const char *part) {
    ck_assert_msg(strstr(compact(json), part), "%s is not in %s", part, compact(json));
}

START_TEST(follows_the_schema) {
    const Outcome outcome = rejected_outcome();
    ck_assert(ends_with(json_of(&outcome, NULL), "}\n"));
    ck_assert_str_eq(
        compact(json_of(&outcome, NULL)),
        "{'schema':1,'tool':{'name':'safejvml','version':'1.2'},'command':'verify','verdict':'rejected',"
        "'strict':false,'summary':{'classes':2,'methods':7,'hidden':0,"
        "'fields':{'total':2,'proved':1,'violated':1,'trusted':0,'undeclared':0},"
        "'declarations':2,'skipped_methods':0,'trusted_asserts':0,'over_budget':0,'baselined':0,'excluded':0}"
        ","
        "'findings':[{'rule':'unguarded-access','confidence':'certain','subject':'shop.Cart.total',"
        "'class':'shop.Cart','method':'peek','descriptor':'()J','pc':1,'file':'shop/Cart.java','line':14,"
        "'offset':null,'message':'Cart.total is read without its lock 'this'',"
        "'advice':'make peek synchronized','held':[],'locks':['shop.Cart'],"
        "'trace':[{'class':'shop.Cart','method':'add','descriptor':'(J)V','pc':2,"
        "'file':'shop/Cart.java','line':9,'note':'holds it "
        "here','thread':null}],'fingerprint':'0f0c1e9a77b2d413'}],"
        "'trusted':[],'unknown_classes':[],'stale':[],'errors':[],'warnings':[]}");
}
END_TEST

START_TEST(what_is_not_known_is_null) {
    Outcome outcome = clean_outcome();
    VEC_PUSH(fixture.arena, &outcome.findings, malformed_finding());
    assert_holds(json_of(&outcome, NULL), "'subject':null,'class':null,'method':null,'descriptor':null,"
                                          "'pc':null,'file':'shop.jar!/A.class','line':null,'offset':10,");
}
END_TEST

START_TEST(lists_the_gaps_in_the_proof) {
    Outcome outcome = clean_outcome();
    VEC_PUSH(fixture.arena, &outcome.trusted, (TrustedItem){"a.B.c", "why"});
    outcome.unknown_classes = STRINGS("a.D", "a.E");
    outcome.errors = STRINGS("lost");
    outcome.warnings = STRINGS("new");
    assert_holds(json_of(&outcome, NULL),
                 "'trusted':[{'subject':'a.B.c','reason':'why'}],"
                 "'unknown_classes':['a.D','a.E'],'stale':[],'errors':['lost'],'warnings':['new']");
}
END_TEST

START_TEST(hostile_names_stay_text) {
    const Outcome outcome = hostile_outcome();
    const char *json = json_of(&outcome, NULL);
    for (const char *byte = json; *byte; byte++)
        ck_assert(*byte == '\n' || (*byte >= ' ' && *byte <= '~'));
    ck_assert_ptr_nonnull(strstr(json, "\"subject\": \"\\u001B[2J\\n\\\"\\u202E\\\\ud800\\\\xff\""));
    assert_holds(json, "'fingerprint':'0f0c1e9a77b2d413'");
}
END_TEST

START_TEST(lists_each_instruction) {
    const Listings listings = sample_listings();
    const char *json = json_of(&(Outcome){.command = "explain"}, &listings);
    assert_holds(json,
                 "'command':'explain','methods':[{'class':'bank.Account','method':'hold',"
                 "'descriptor':'()V','file':'bank/Account.java','line':5,"
                 "'signature':'void Account.hold()','notes':['acquires this'],'instructions':[{'pc':0,");
    assert_holds(json,
                 "{'pc':1,'line':5,'instruction':'monitorenter','reachable':true,"
                 "'locals':['Account#1',null],'stack':['Account#1'],'locks':[],'levels':[],'ended':[]}");
    assert_holds(json, "{'pc':3,'line':null,'instruction':'nop','reachable':false,");
}
END_TEST

static size_t allocations_left;
static size_t blocks_in_use;

static void *scarce_malloc(size_t size) {
    if (!allocations_left)
        return NULL;
    allocations_left--;
    blocks_in_use++;
    return malloc(size);
}

static void counting_free(void *block) {
    blocks_in_use--;
    free(block);
}

/* NULL if memory ran out. */
static const char *json_within(size_t allocations, const Outcome *outcome) {
    static jmp_buf exhausted;
    fixture.arena->exhausted = &exhausted;
    allocations_left = allocations;
    if (setjmp(exhausted))
        return NULL;
    return json_of(outcome, NULL);
}

START_TEST(lack_of_memory_leaves_no_half_report_and_no_leak) {
    const Outcome outcome = rejected_outcome();
    const char *whole = json_of(&outcome, NULL);
    const char *json = NULL;
    json_set_alloc_funcs(scarce_malloc, counting_free);
    for (size_t allocations = 0; !json; allocations++) {
        json = json_within(allocations, &outcome);
        ck_assert_uint_eq(blocks_in_use, 0);
    }
    json_set_alloc_funcs(malloc, free);
    ck_assert_str_eq(json, whole);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("json");
    TCase *tests = fixture_case(suite, "json");
    tcase_add_test(tests, follows_the_schema);
    tcase_add_test(tests, what_is_not_known_is_null);
    tcase_add_test(tests, lists_the_gaps_in_the_proof);
    tcase_add_test(tests, hostile_names_stay_text);
    tcase_add_test(tests, lists_each_instruction);
    tcase_add_test(tests, lack_of_memory_leaves_no_half_report_and_no_leak);
    return suite;
}
