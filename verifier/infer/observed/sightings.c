/* Gives a recording its meaning in the program. What names nothing there is passed over. */
#include "classfile/descriptor.h"
#include "verifier/infer/observed/discovery.h"

Name discovery_name(const Discovery *discovery, const char *text) {
    return names_intern_string(discovery->checker->program->names, discovery->arena, text);
}

static const Class *input_class(const Discovery *discovery, const char *name) {
    const Class *class = program_find(discovery->checker->program, name, strlen(name));
    return class && class->role == ROLE_INPUT ? class : NULL;
}

static const Method *method_at(const Discovery *discovery, const CodeLine *line) {
    const Class *class = input_class(discovery, line->class);
    return class ? class_method(class, line->method, line->descriptor) : NULL;
}

static void note_run(Discovery *discovery, const CodeLine *line) {
    const Method *method = method_at(discovery, line);
    if (!method)
        return;
    *map_slot(discovery->arena, &discovery->ran, method, number_as_key(line->line)) = discovery;
    *map_slot(discovery->arena, &discovery->ran, method, method) = discovery;
}

bool method_has_run(const Discovery *discovery, const Method *method) {
    return map_get(&discovery->ran, method, method);
}

static uint32_t line_of(Site site) {
    const Method *method = site.facts->method;
    return method_line_at(method->owner->file, method->info, site.fact->pc);
}

bool site_has_run(const Discovery *discovery, Site site) {
    return map_get(&discovery->ran, site.facts->method, number_as_key(line_of(site)));
}

bool place_has_run(const Discovery *discovery, const Place *place) {
    if (!place->class_name || !place->method || !place->descriptor)
        return false;
    const char *class = slashed_name(discovery->arena, place->class_name, strlen(place->class_name));
    const Method *method = method_at(discovery, &(CodeLine){class, discovery_name(discovery, place->method),
                                                            discovery_name(discovery, place->descriptor), 0});
    return method && map_get(&discovery->ran, method, number_as_key(place->line));
}

static void add_touch(const Discovery *discovery, Site site) {
    const Field *field = site.fact->field;
    const bool is_private =
        field_is_static(field)
            ? discovery->survey->contexts[site.facts->method->id].initialises == field->owner
            : is_private_at(discovery->survey, site, site.fact->operands[0]);
    VEC_PUSH(discovery->arena, &discovery->fields[field->id].touches, (Touch){site, is_private, false});
}

static void index_code(const Discovery *discovery, const MethodFacts *facts) {
    FOR_EACH (fact, facts->facts)
        if (fact->kind == FACT_READ || fact->kind == FACT_WRITE)
            add_touch(discovery, (Site){facts, fact});
        else if (fact->kind == FACT_CALL)
            VEC_PUSH(discovery->arena, &discovery->callers[fact->link->resolved->id], (Site){facts, fact});
}

/* Marks the touches that it may be a sighting of. True if they all build an object that nobody else has. */
static bool mark_touches(const SeenField *seen, const Method *method, const Sighting *sighting) {
    bool is_private = false;
    bool is_public = sighting->sharing >= SHARING_HANDED;
    if (!method)
        return false;
    FOR_EACH (touch, seen->touches)
        if (touch->site.facts->method == method &&
            (touch->site.fact->kind == FACT_WRITE) == sighting->writes &&
            line_of(touch->site) == sighting->at.line) {
            touch->has_run = true;
            is_private |= touch->is_private;
            is_public |= !touch->is_private;
        }
    return is_private && !is_public;
}

static void add_sighting(Discovery *discovery, const Sighting *sighting) {
    const Class *class = input_class(discovery, sighting->class);
    const Field *field = class ? class_field(class, sighting->field, sighting->descriptor) : NULL;
    if (!field)
        return;
    SeenField *seen = &discovery->fields[field->id];
    const Method *method = method_at(discovery, &sighting->at);
    const bool is_built_outside =
        !method && sighting->sharing < SHARING_HANDED && *sighting->at.method == '<';
    note_run(discovery, &sighting->at);
    seen->is_seen = true;
    seen->widest = sighting->sharing > seen->widest ? sighting->sharing : seen->widest;
    discovery->saw_sharing |= sighting->sharing != SHARING_ALONE;
    if (!mark_touches(seen, method, sighting) && !is_built_outside)
        VEC_PUSH(discovery->arena, &seen->witnesses,
                 (Witness){sighting, method, nameable_locks(discovery, field, sighting)});
}

Discovery *discovery_new(Checker *checker, const Recording *recording) {
    Arena *arena = checker->arena;
    const Program *program = checker->program;
    Discovery *discovery = ARENA_NEW(arena, Discovery);
    *discovery = (Discovery){checker,
                             arena,
                             survey_of(checker),
                             ARENA_ARRAY(arena, SeenField, program->fields.count),
                             ARENA_ARRAY(arena, MethodDecl, program->methods.count),
                             ARENA_ARRAY(arena, ClassDecl, program->classes.count),
                             ARENA_ARRAY(arena, Sites, program->methods.count),
                             .owners = ARENA_ARRAY(arena, Proposal *, program->classes.count)};
    FOR_EACH (method, program->methods)
        if ((*method)->owner->role == ROLE_INPUT && checker->analysis->facts[(*method)->id])
            index_code(discovery, checker->analysis->facts[(*method)->id]);
    FOR_EACH (call, recording->calls)
        note_run(discovery, call);
    FOR_EACH (sighting, recording->sightings)
        add_sighting(discovery, sighting);
    return discovery;
}

void refuse_contradicted(const Discovery *discovery, Refusals *refusals) {
    FOR_EACH (field, discovery->checker->program->fields)
        if (discovery->fields[(*field)->id].widest == SHARING_SHARED && !field_is_static(*field))
            refuse_beforehand(refusals, dotted_name(discovery->arena, (*field)->owner->name), THIS_THREAD);
}

bool witness_holds(const Witness *witness, Name lock) {
    FOR_EACH (held, witness->locks)
        if (held->text == lock && !(held->is_for_reading && witness->sighting->writes))
            return true;
    return false;
}

bool content_changes(const Discovery *discovery, const Field *field) {
    FOR_EACH (access, discovery->survey->fields[field->id].accesses)
        if (access->of_content && access->writes && !access->is_private)
            return true;
    return false;
}

bool changes_content_in(const Discovery *discovery, const Field *field, const Method *method) {
    FOR_EACH (access, discovery->survey->fields[field->id].accesses)
        if (access->of_content && access->writes && access->site.facts->method == method)
            return true;
    return false;
}
