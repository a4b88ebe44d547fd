/* --strict: each field and call that no declaration, stub or proof covers. */
#include "verifier/rules/describe.h"
#include "verifier/rules/ownership.h"
#include "verifier/rules/phases.h"
#include "verifier/rules/protection.h"
#include "verifier/rules/rules.h"

static void say(Finding *finding, const char *message, const char *advice) {
    if (finding) {
        finding->message = message;
        finding->advice = advice;
    }
}

typedef struct {
    const char *subject, *message, *advice;
} Gap;

static bool is_reported_at_callers(const Checker *checker, const Method *method) {
    if (!is_accessor(checker, method))
        return false;
    FOR_EACH (caller, method_rules(checker, method)->callers)
        if (caller->facts->method->owner->role != ROLE_INPUT)
            return false;
    return true;
}

/* False if only trusted code leads there. */
static bool report_gap(Checker *checker, Site site, const Gap *gap, unsigned depth) {
    const Method *method = site.facts->method;
    if (method_trust(method))
        return false;
    if (!depth || !is_reported_at_callers(checker, method)) {
        say(report_at(checker, RULE_UNDECLARED, gap->subject, site), gap->message, gap->advice);
        return true;
    }
    bool reported = false;
    FOR_EACH (caller, method_rules(checker, method)->callers)
        reported |= report_gap(checker, (Site){caller->facts, caller->fact}, gap, depth - 1);
    return reported;
}

/* The JDK's static fields are constants; nothing is known of an unknown class, and the verdict says so. */
static bool is_uncovered(Checker *checker, const Field *field) {
    if (!field->info)
        return field->owner->role == ROLE_JDK && !field_is_static(field);
    return !field->stable && !(field->access & ACC_VOLATILE) && !field_rules(checker, field)->guards.count &&
           !field_trust(field) && !field_is_during_init(field) && !is_protected_by_owner(checker, field);
}

static const char *uncovered_message(Arena *arena, const Field *field) {
    return arena_printf(arena, "%s can change, but nothing is declared to protect it",
                        show_field(arena, field));
}

static const char FIELD_ADVICE[] =
    "give it a @GuardedBy, give its class @Owners, or make it final or volatile";

static void check_field(Checker *checker, Site site) {
    Arena *arena = checker->arena;
    const Field *field = site.fact->field;
    FieldRules *rules = field_rules(checker, field);
    if (is_uncovered(checker, field))
        rules->is_touched |= report_gap(checker, site,
                                        &(Gap){qualified_name(arena, field->owner, field->name),
                                               uncovered_message(arena, field), FIELD_ADVICE},
                                        DEEPEST_ACCESSOR);
    FOR_EACH (guard, rules->guards)
        if (guard->may_be_read_lock && !(site.fact->operands[0].marks & MARK_UNIQUE))
            report_gap(
                checker, site,
                &(Gap){qualified_name(arena, field->owner, field->name),
                       arena_printf(arena,
                                    "the guard '%s' of %s may be a read lock, which many threads can hold",
                                    guard->text, show_field(arena, field)),
                       "declare the lock as a ReentrantLock or a ReadWriteLock, or create it in place"},
                DEEPEST_ACCESSOR);
}

static bool is_described(const Method *callee) {
    const bool is_function = callee->access & ACC_ABSTRACT && callee->owner->function_name == callee->name;
    return callee->believed || callee->keeps_receiver || callee->decl || is_function;
}

static void check_callee(Checker *checker, Site site) {
    const Method *callee = method_named_by(site.fact);
    const bool on_array = site.fact->kind == FACT_CALL && site.fact->link->on_array;
    if (callee->owner->role != ROLE_JDK || is_described(callee) || on_array)
        return;
    const Gap gap = {qualified_name(checker->arena, callee->owner, callee->name),
                     arena_printf(checker->arena, "no stub says what %s does with objects and locks",
                                  show_method(checker->arena, callee)),
                     "describe it in a spec file, or mark the caller @Trusted"};
    report_gap(checker, site, &gap, DEEPEST_ACCESSOR);
}

void check_coverage(Checker *checker, const MethodFacts *facts) {
    if (!checker->strict || method_trust(facts->method))
        return;
    FOR_EACH (fact, facts->facts)
        if (fact->kind == FACT_READ || fact->kind == FACT_WRITE)
            check_field(checker, (Site){facts, fact});
        else if (method_named_by(fact))
            check_callee(checker, (Site){facts, fact});
}

static const char *why_unchecked(Checker *checker, const Method *method) {

    if (method->access & ACC_NATIVE && !method->believed)
        return "is native, so what it does is not known";
    if (method->believed && !method->decl && !method->owner->specs.count && !method->owner->in_jdk &&
        method_has_code(method))
        return "implements a lock, and is believed to lock as its interface says";
    if (summary_of_method(&checker->analysis->summaries, method)->presumed && method->contract &&
        !method->believed && checker->analysis->facts[method->id] &&
        !checker->analysis->facts[method->id]->own->presumed)
        return "must only call its argument, but could not be shown to";
    return NULL;
}

void check_members_covered(Checker *checker, const Class *class) {
    Arena *arena = checker->arena;
    if (!checker->strict)
        return;
    FOR_EACH (field, class->fields) {
        const FieldRules *rules = field_rules(checker, field);
        const bool is_clone_shared = rules->owns_content && is_shared_by_cloning(field);
        if (is_clone_shared || (is_uncovered(checker, field) && !rules->is_touched))
            say(report_in(checker, RULE_UNDECLARED, qualified_name(arena, class, field->name),
                          place_of_class(arena, class)),
                is_clone_shared ? arena_printf(arena, "a clone shares the content of %s, but not its guard",
                                               show_field(arena, field))
                                : uncovered_message(arena, field),
                is_clone_shared ? "give the clone a copy" : FIELD_ADVICE);
    }
    FOR_EACH (method, class->methods) {
        const char *why = method_trust(method) ? NULL : why_unchecked(checker, method);
        if (why)
            say(report_in(checker, RULE_UNDECLARED, qualified_name(arena, class, method->name),
                          place_of_method(arena, method)),
                arena_printf(arena, "%s %s", show_method(arena, method), why),
                "mark it @Trusted if it is right");
    }
}
