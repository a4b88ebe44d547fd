/* Plain `verify` accepts a step whose owners nobody declared, and real jars are full of those. Such a step
 * casts doubt on the proofs that rest on owners only if an object of a declared class may take part in it. */
#include <string.h>

#include "verifier/rules/owners/typing.h"

/* A container may be among its own elements. */
enum { DEEPEST_PART = 6 };

typedef struct {
    Checker *checker;
    Typing *typing;
    bool found;
    bool lost_track; /* of an object that may be of any class that the method knows */
} Inquiry;

static void doubt_class(Inquiry *inquiry, const Class *class) {
    inquiry->checker->ownership->in_doubt[class->id] = inquiry->found = true;
}

static void doubt_subtypes(Inquiry *inquiry, const Class *class) {
    FOR_EACH (declared, inquiry->checker->ownership->declared)
        if (class_is_subtype(*declared, class))
            doubt_class(inquiry, *declared);
}

static void doubt_type(Inquiry *inquiry, const Type *type, unsigned depth) {
    inquiry->lost_track |= depth > DEEPEST_PART;
    if (!type || type->is_null || depth > DEEPEST_PART)
        return;
    const OwnerKind owner = first_owner(type)->kind;
    const bool is_local_object = owner == OWNER_THREAD && !type->class->super &&
                                 !inquiry->checker->ownership->members_name_this_thread;
    const bool is_vague = owner == OWNER_LOST || is_local_object;
    if (!type->is_array && is_declared(inquiry->checker, type->class))
        doubt_class(inquiry, type->class);
    else if (!type->is_array && owner != OWNER_UNKNOWN && !is_vague && !type->is_union)
        doubt_subtypes(inquiry, type->class);
    inquiry->lost_track |= (is_vague || (depth && !type->class->super)) && !type->is_array;
    FOR_EACH (carried, type->carries)
        doubt_type(inquiry, *carried, depth + 1);
    /* The very step in doubt may have unified the list with one that knows less. */
    for (const Elements *elements = type->elements; elements; elements = elements->same)
        FOR_EACH (kind, elements->kinds)
            doubt_type(inquiry, kind->type, depth + 1);
}

/* A declared object that is owned by another is only as well typed as that one, whatever its class. */
static bool has_borrowed_owner(const Type *type) {
    const Owner *owner = type ? first_owner(type) : NULL;
    return owner && owner->kind == OWNER_OBJECT &&
           (owner->term.path.depth || owner->term.path.value != VALUE_FIRST_PARAMETER);
}

static void doubt_values(Inquiry *inquiry, bool all) {
    FOR_EACH (each, inquiry->typing->activations) {
        const Activation *in = *each;
        const uint32_t count = in->facts ? in->facts->values.table.count : in->method->arity;
        for (uint32_t i = 0; i < count; i++)
            if (all || has_borrowed_owner(in->types[VALUE_FIRST_PARAMETER + i]))
                doubt_type(inquiry, in->types[VALUE_FIRST_PARAMETER + i], 0);
        if (all)
            doubt_type(inquiry, in->result, 0);
    }
}

/* A stub may move elements between any of its operands; other code is typed one operand at a time. */
static void doubt_call(Inquiry *inquiry, Spot spot, const Method *callee) {
    const Fact *fact = spot.fact;
    bool is_passed = false;
    for (unsigned i = 0; i < fact->operand_count; i++)
        is_passed |= fact->operands[i].value == spot.slot.value;
    const bool is_typed_singly = is_passed && fact->kind == FACT_CALL && !fact->summary->from_stub &&
                                 !is_inlined(inquiry->checker, callee) && !callee->owner->in_jdk;
    const Signature *signature = signature_of(inquiry->checker, callee);
    for (unsigned i = 0; i < fact->operand_count; i++)
        if (!is_typed_singly || fact->operands[i].value == spot.slot.value)
            doubt_type(inquiry, spot.in->types[fact->operands[i].value], 0);
    for (unsigned i = 0; i < callee->arity; i++)
        if (!is_typed_singly || (i < fact->operand_count && fact->operands[i].value == spot.slot.value))
            doubt_type(inquiry, signature->operands[i], 0);
    if (!is_typed_singly) {
        doubt_type(inquiry, spot.in->types[fact->result], 0);
        doubt_type(inquiry, signature->result, 0);
    }
}

static void doubt_step(Inquiry *inquiry, Spot spot) {
    const Fact *fact = spot.fact;
    if (!fact || !spot.in->facts || spot.slot.value < VALUE_FIRST_PARAMETER) {
        doubt_values(inquiry, true);
        return;
    }
    doubt_type(inquiry, spot.in->types[spot.slot.value], 0);
    if (method_named_by(fact)) {
        doubt_call(inquiry, spot, method_named_by(fact));
    } else if (fact->kind == FACT_WRITE || fact->kind == FACT_READ) {
        doubt_type(inquiry, type_of_field(inquiry->checker, fact->field), 0);
    } else if (fact->kind == FACT_RETURN) {
        doubt_type(inquiry, spot.in->result, 0);
        doubt_type(inquiry, spot.in->sink, 0);
    } else {
        for (unsigned i = 0; i < fact->operand_count; i++)
            doubt_type(inquiry, spot.in->types[fact->operands[i].value], 0);
    }
}

static bool names_this_thread(const TypeDecl *type) {
    FOR_EACH (at, type->owners)
        FOR_EACH (owner, at->owners)
            if (strcmp(*owner, "thisThread") == 0)
                return true;
    return false;
}

void prepare_for_doubts(Checker *checker) {
    Ownership *ownership = checker->ownership;
    FOR_EACH (class, checker->program->classes)
        if ((*class)->file && is_declared(checker, *class))
            VEC_PUSH(checker->arena, &ownership->declared, *class);
    FOR_EACH (field, checker->program->fields)
        ownership->members_name_this_thread |= (*field)->decl && names_this_thread(&(*field)->decl->type);
    FOR_EACH (method, checker->program->methods) {
        const MethodDecl *decl = (*method)->owner->file ? (*method)->decl : NULL;
        ownership->members_name_this_thread |=
            decl && (names_this_thread(&decl->result) || names_this_thread(&decl->receiver));
        for (uint32_t i = 0; decl && i < decl->parameters.count; i++)
            ownership->members_name_this_thread |= names_this_thread(&decl->parameters.items[i]);
    }
}

Standing weigh_doubts(Typing *typing) {
    Inquiry inquiry = {typing->checker, typing, false, false};
    FOR_EACH (spot, typing->doubts)
        doubt_step(&inquiry, *spot);
    if (typing->doubts.count)
        doubt_values(&inquiry, inquiry.lost_track);
    return inquiry.found ? STANDING_UNDECLARED : typing->standing;
}

bool is_owner_in_doubt(const Checker *checker, const Class *class) {
    return checker->ownership->in_doubt[class->id];
}
