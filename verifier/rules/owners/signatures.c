/* [CLASS]: the types that a class declares are well formed, also in the methods that the JVM calls. */
#include <string.h>

#include "classfile/descriptor.h"
#include "verifier/flow/promises.h"
#include "verifier/rules/describe.h"
#include "verifier/rules/owners/roots.h"
#include "verifier/rules/rules.h"

static Activation *activate_receiver(Checker *checker, const Class *class) {
    Method *stand_in = ARENA_NEW(checker->arena, Method);
    *stand_in = (Method){(Class *)class, "", "()V", .arity = 1};
    Activation *activation = activate(typing_new(checker, NULL), stand_in, false);
    const Term self = {activation, path_of_operand(0)};
    Type *type = is_declared(checker, class) ? rigid_type(checker, class, false, self)
                                             : unknown_type(checker, class, false);
    activation->types[VALUE_FIRST_PARAMETER] = type;
    assume_constraints(activation, self, type);
    return activation;
}

static bool is_outer_formal(const Owner *owner) {
    return owner->kind == OWNER_OF && owner->term.path.depth;
}

/* Whoever can reach the holder can reach the field, so the field's owner must reach as far. */
static const char *field_outruns_holder(Activation *holder, const Field *field, Type *type) {
    Checker *checker = holder->typing->checker;
    Owner *owner = first_owner(type);
    Owner *itself = owner_new(checker->arena, (Owner){OWNER_OBJECT, .term = {holder, path_of_operand(0)}});
    Owner *reach = field_is_static(field) ? &checker->ownership->self
                                          : first_owner(holder->types[VALUE_FIRST_PARAMETER]);
    const bool is_own = owner->term.in == holder && owner->kind != OWNER_OF;
    if (is_own || is_outer_formal(owner) || owner->kind == OWNER_LOCK || owner->kind == OWNER_GUARD ||
        owner->kind == OWNER_LOST ||
        owner_outlives(checker, &holder->typing->given, owner,
                       owner->kind == OWNER_THREAD || field_is_static(field) ? reach : itself))
        return NULL;
    return arena_printf(checker->arena, "%s cannot hold something that is %s",
                        field_is_static(field) ? "a static field" : "an object that other threads may have",
                        show_owned(checker, owner));
}

static void check_field_type(Activation *holder, const Field *field) {
    Checker *checker = holder->typing->checker;
    if (!type_of_field(checker, field) || field->access & ACC_SYNTHETIC || field_trust(field))
        return;
    Type *type = type_of_member(checker, field, (Term){holder, path_of_operand(0)},
                                holder->types[VALUE_FIRST_PARAMETER]);
    Type *held =
        first_owner(type)->kind == OWNER_UNIQUE || first_owner(type)->kind == OWNER_GUARD
            ? with_first_owner(checker, type,
                               field_is_static(field)
                                   ? &checker->ownership->self
                                   : owner_new(checker->arena,
                                               (Owner){OWNER_OBJECT, .term = {holder, path_of_operand(0)}}))
            : type;
    const char *problem = field_outruns_holder(holder, field, type);
    problem = problem ? problem : ill_formed(checker, &holder->typing->given, held);
    if (problem)
        report_ill_formed(checker, (Setting){field->owner, field, NULL}, problem);
}

static void check_supertype(Activation *receiver, const Class *class, const Class *supertype) {
    Checker *checker = receiver->typing->checker;
    Type *own = receiver->types[VALUE_FIRST_PARAMETER];
    if (!is_declared(checker, supertype))
        return;
    const Actuals actuals = {&(Term){receiver, path_of_operand(0)}, &own, 1, NULL, NULL};
    const bool same_formals = formals_of(checker, class)->from == formals_of(checker, supertype)->from;
    Owner *first =
        same_formals ? own->owners[0]
                     : substitute_owner(checker, owners_in_supertype(checker, class, supertype)[0], &actuals);
    const char *problem =
        owner_equal(first, own->owners[0])
            ? ill_formed(checker, &receiver->typing->given, view_as(checker, own, supertype))
            : arena_printf(checker->arena, "it is %s, but as a subtype of %s it is %s",
                           show_owned(checker, own->owners[0]),
                           class_short_name(checker->arena, supertype->name), show_owned(checker, first));
    if (problem)
        report_ill_formed(checker, (Setting){class, NULL, NULL}, problem);
}

static void check_signature(Checker *checker, const Method *method) {
    Activation *own = activate_signature(checker, method);
    check_formals(checker, (Setting){method->owner, NULL, method}, &method->decl->owners.formals);
    const char *problem = own->result && first_owner(own->result)->kind != OWNER_FORMAL
                              ? ill_formed(checker, &own->typing->given, own->result)
                              : NULL;
    for (unsigned i = 0; !problem && i < method->arity; i++) {
        const TypeDecl *decl = operand_decl(method, i);
        Type *type = own->types[VALUE_FIRST_PARAMETER + i];
        const bool all_written =
            type && decl && decl->owners.count && !decl->owners.items[0].path[0] && !type->elements;
        problem = all_written ? ill_formed(checker, &own->typing->given, type) : NULL;
    }
    if (problem && !method_trust(method))
        report_ill_formed(checker, (Setting){method->owner, NULL, method}, problem);
}

/* The JVM calls a finalizer on a thread of its own. */
static void check_finalizer(Checker *checker, const Method *method) {
    if (strcmp(method->name, "finalize") != 0 || method->arity != 1 || !method->parents.count ||
        !is_thread_local(checker, method->owner) || method_trust(method))
        return;
    claim_weaken(checker->arena, &checker->ownership->sound, STANDING_UNDECLARED);
    Finding *finding = report_in(checker, RULE_ESCAPE, dotted_name(checker->arena, method->owner->name),
                                 place_of_method(checker->arena, method));
    if (finding) {
        finding->message =
            arena_printf(checker->arena, "%s runs on another thread, but its object is thread-local",
                         show_method(checker->arena, method));
        finding->advice = "clean up in a close method instead";
    }
}

static void check_launched(Checker *checker, const Method *method) {
    if (is_launched(method) && method_rules(checker, method)->required.count && !method_trust(method))
        report_bad_declaration(checker, (Setting){method->owner, NULL, method},
                               "the JVM calls this method with no lock held, so it can require none",
                               "take the lock in its body");
}

void check_declared_types(Checker *checker, const Class *class) {
    Activation *receiver = activate_receiver(checker, class);
    if (class->decl)
        check_formals(checker, (Setting){class, NULL, NULL}, &class->decl->owners.formals);
    FOR_EACH (field, class->fields)
        check_field_type(receiver, field);
    if (class->super)
        check_supertype(receiver, class, class->super);
    FOR_EACH (interface, class->interfaces)
        check_supertype(receiver, class, *interface);
    FOR_EACH (method, class->methods) {
        if (method->decl && !method->bridged)
            check_signature(checker, method);
        check_finalizer(checker, method);
        check_launched(checker, method);
        FOR_EACH (parent, method->parents)
            check_override(checker, method, *parent);
    }
    FOR_EACH (adoption, class->adoptions)
        check_override(checker, adoption->method, adoption->parent);
}
