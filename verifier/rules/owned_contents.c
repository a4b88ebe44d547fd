/* Decides which guards cover the content of their field too. */
#include <string.h>

#include "verifier/rules/origins.h"
#include "verifier/rules/restless.h"
#include "verifier/rules/rules.h"

static bool is_unsynchronised(const Value *value) {
    const Class *class = value_exact_class(value);
    if (class)
        return class->traits & TRAIT_UNSYNCHRONIZED;
    return value->kind == KIND_NEW || value->kind == KIND_JOIN || value->kind == KIND_CONSTANT ||
           (value->kind == KIND_RESULT && value->type[0] == '[');
}

static bool stores_fresh_container(const MethodFacts *facts, const Fact *write) {
    Origins origins;
    find_origins(&facts->values, write->operands[1].value, &origins);
    bool fresh = write->operands[1].marks & MARK_UNIQUE && origins.count < MOST_ORIGINS;
    for (unsigned i = 0; i < origins.count; i++)
        fresh &= is_unsynchronised(value_at(&facts->values, origins.values[i]));
    return fresh;
}

bool only_holds_fresh_containers(const Checker *checker, const Field *field) {
    FOR_EACH (writer, field->writers) {
        const MethodFacts *facts = *writer ? checker->analysis->facts[(*writer)->id] : NULL;
        if (!facts)
            return false;
        FOR_EACH (fact, facts->facts)
            if (fact->kind == FACT_WRITE && fact->field == field && !stores_fresh_container(facts, fact))
                return false;
    }
    return field->writers.count;
}

static bool changes(const Checker *checker, Site site, unsigned operand, bool or_keeps) {
    const Fact *fact = site.fact;
    if (fact->kind == FACT_CALL)
        return (written_at(checker, site, fact->summary) | (or_keeps ? summary_retains(fact->summary) : 0)) &
               operand_itself(operand);
    if (fact->kind == FACT_ELEMENT_WRITE && operand == 0)
        return true;
    return or_keeps && fact->kind != FACT_ELEMENT_READ && fact->kind != FACT_ENTER;
}

/* <clinit> may fill its own statics' contents, so long as it lets none of them out. */
static void note_change(const Checker *checker, const MethodFacts *facts, const Fact *fact, unsigned operand,
                        bool or_keeps, bool *changed) {
    const bool in_initializer = method_is_class_initializer(facts->method);
    const bool writes = changes(checker, (Site){facts, fact}, operand, false);
    Origins origins;
    if (!changes(checker, (Site){facts, fact}, operand, or_keeps || in_initializer))
        return;
    find_origins(&facts->values, fact->operands[operand].value, &origins);
    for (unsigned n = 0; n < origins.count; n++) {
        const Value *value = value_at(&facts->values, origins.values[n]);
        const Field *field = value->kind == KIND_LOAD || value->kind == KIND_FIELD ? value->field : NULL;
        if (field && !(writes && in_initializer && field->stable && field_is_static(field) &&
                       field->owner == facts->method->owner))
            changed[field->id] = true;
    }
}

bool *find_changed_contents(const Checker *checker, bool or_kept) {
    bool *changed = ARENA_ARRAY(checker->arena, bool, checker->program->fields.count);
    FOR_EACH (method, checker->program->methods) {
        const MethodFacts *facts = checker->analysis->facts[(*method)->id];
        for (uint32_t n = 0; facts && n < facts->facts.count; n++) {
            const Fact *fact = &facts->facts.items[n];
            for (unsigned i = 0; i < fact->operand_count; i++)
                if ((fact->operands[i].marks & (MARK_BORROWED | MARK_UNIQUE)) == MARK_BORROWED)
                    note_change(checker, facts, fact, i, or_kept, changed);
        }
    }
    return changed;
}

/* An array that is replaced and never changed in place is copied on write, and anybody may read a snapshot.
 */
static void release_copied_arrays(Checker *checker) {
    const Program *program = checker->program;
    const bool *changed = find_changed_contents(checker, true);
    FOR_EACH (field, program->fields)
        if ((*field)->descriptor[0] == '[' && !(*field)->stable && !changed[(*field)->id] &&
            (*field)->writers.count > 1)
            field_rules(checker, *field)->owns_content = false;
}

static bool calls_clone(const Method *method, Use use) {
    if (use.action != ACTION_INVOKE_SPECIAL && use.action != ACTION_INVOKE_VIRTUAL)
        return false;
    const MethodLink *link = method->owner->links[use.index].method;
    return strcmp(link->resolved->name, "clone") == 0 &&
           (use.action == ACTION_INVOKE_SPECIAL || (!link->on_array && !link->resolved->owner->super));
}

/* Object.clone gives a second object, with a lock of its own, the same content. */
bool is_shared_by_cloning(const Field *field) {
    FOR_EACH (method, field->owner->methods) {
        bool clones = false;
        bool replaces = false;
        FOR_EACH (use, method->uses) {
            const Link link = field->owner->links[use->index];
            clones |= calls_clone(method, *use);
            replaces |= use->action == ACTION_PUT_FIELD && link.field == field;
        }
        if (clones && !replaces)
            return !field_is_static(field);
    }
    return false;
}

static bool has_declared_owner(const Field *field) {
    for (uint32_t i = 0; field->decl && i < field->decl->type.owners.count; i++)
        if (!field->decl->type.owners.items[i].path[0])
            return true;
    return false;
}

void find_owned_contents(Checker *checker) {
    FOR_EACH (field, checker->program->fields) {
        FieldRules *rules = field_rules(checker, *field);
        rules->owns_content = rules->guards.count && !has_declared_owner(*field) &&
                              only_holds_fresh_containers(checker, *field);
        if (rules->owns_content && is_shared_by_cloning(*field))
            claim_weaken(checker->arena, &rules->claim, STANDING_UNDECLARED);
        checker->guards_contents |= rules->owns_content;
        FOR_EACH (guard, rules->guards)
            checker->guards_contents |= guard->itself;
    }
    find_restless_contents(checker);
    if (checker->guards_contents)
        release_copied_arrays(checker);
}
