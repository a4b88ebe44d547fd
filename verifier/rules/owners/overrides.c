/* An override keeps the owners, the requirements on them and the promises of the method that it overrides. */
#include "classfile/descriptor.h"
#include "verifier/flow/promises.h"
#include "verifier/rules/describe.h"
#include "verifier/rules/owners/roots.h"
#include "verifier/rules/rules.h"

static const char *dropped_modifier(const Method *method, const Method *parent) {
    for (unsigned i = 0; i < parent->arity; i++) {
        const TypeDecl *promised = operand_decl(parent, i);
        const TypeDecl *own = operand_decl(method, i);
        if (promised && promised->lent && !(own && own->lent))
            return "lacks its @Lent";
        if (promised && promised->no_write && !(own && own->no_write))
            return "lacks its @NoWrite";
        if (is_declared_unique(own) && own->lent != (promised && promised->lent) &&
            is_declared_unique(promised))
            return "differs from it in whether a unique object is only lent";
    }
    return NULL;
}

static bool is_granted(Checker *checker, const Method *parent, const Duty *duty) {
    const MethodRules *given = method_rules(checker, parent);
    const RootOwner root = root_of(checker, duty->type, duty->object, duty->writes);
    if (root.kind == ROOT_IS_LOCK)
        return requires_lock(checker, &given->required, NULL, &(Lock){root.object.path, root.mode});
    const Need need = {{root.object.path, root.mode},
                       .of_owners = true,
                       .formal = formal_name(root.owner, root.owner->term.path)};
    return root.kind == ROOT_IS_OWNERS ? requires_root(&given->owned, &need)
                                       : root.kind != ROOT_IS_UNKNOWN && root.kind != ROOT_IS_GONE &&
                                             (root.kind != ROOT_IS_READONLY || !duty->writes);
}

/* The override must accept whatever a caller of the parent may pass, and return what that caller expects. */
static const char *changed_owners(Checker *checker, const Method *method, const Method *parent, Rule *rule) {
    Typing *typing = typing_new(checker, NULL);
    Activation *caller = activate(typing, parent, false);
    Activation *receiver = activate_signature(checker, method);
    const Term self = {caller, path_of_operand(0)};
    const Type *own = receiver->types[VALUE_FIRST_PARAMETER];
    caller->types[VALUE_FIRST_PARAMETER] = is_declared(checker, own->class)
                                               ? rigid_type(checker, own->class, false, self)
                                           : operand_decl(parent, 0) && operand_decl(parent, 0)->owners.count
                                               ? NULL
                                               : unknown_type(checker, own->class, false);
    if (caller->types[VALUE_FIRST_PARAMETER])
        assume_constraints(caller, self, caller->types[VALUE_FIRST_PARAMETER]);
    enter_signature(caller, caller->types[VALUE_FIRST_PARAMETER] &&
                                !(operand_decl(parent, 0) && operand_decl(parent, 0)->owners.count));
    const Actuals actuals = own_actuals(caller);
    const Spot spot = {caller, NULL, {0}};
    Type *result = apply_signature(spot, method, &(Summary){0}, NULL, &actuals);
    if (result && caller->result &&
        !(first_owner(result)->kind == OWNER_UNIQUE && first_owner(caller->result)->kind == OWNER_UNIQUE))
        flow_into(spot,
                  first_owner(result)->kind == OWNER_UNIQUE
                      ? with_first_owner(checker, result, caller->result->owners[0])
                      : result,
                  caller->result, FOR_GOOD);
    else if (result && caller->result &&
             unify_rest(typing, view_as(checker, result, caller->result->class), caller->result) == CLASHES)
        return "gives its result other owners";
    settle(typing);
    claim_weaken(checker->arena, &checker->ownership->sound, weigh_doubts(typing));
    FOR_EACH (duty, typing->duties)
        if (duty->kind == DUTY_REQUIREMENT && !is_granted(checker, parent, duty))
            return "requires a lock that it does not";
    *rule =
        typing->troubles.count && typing->troubles.items[0].rule == RULE_UNDECLARED ? RULE_UNDECLARED : *rule;
    return typing->troubles.count ? "declares different owners" : NULL;
}

void check_override(Checker *checker, const Method *method, const Method *parent) {
    const Method *written = behind_bridge(method);
    Rule rule = RULE_BAD_OVERRIDE;
    const char *problem = dropped_modifier(written, parent);
    problem = problem ? problem : changed_owners(checker, written, parent, &rule);
    MethodRules *rules = method_rules(checker, written);
    if (rules->owned.count)
        claim_rest_on(checker->arena, &rules->claim, &method_rules(checker, parent)->claim);
    if (!problem)
        return;
    claim_weaken(checker->arena, &checker->ownership->sound,
                 method_trust(written) ? STANDING_TRUSTED : STANDING_UNDECLARED);
    Finding *finding =
        method_trust(written)
            ? NULL
            : report_in(checker, rule, qualified_name(checker->arena, parent->owner, parent->name),
                        place_of_method(checker->arena, written));
    if (finding) {
        finding->message =
            arena_printf(checker->arena, "%s overrides %s, but %s", show_method(checker->arena, written),
                         show_method(checker->arena, parent), problem);
        finding->advice = "callers go by the overridden method: declare the same on both";
    }
}
