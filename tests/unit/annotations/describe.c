/* The form is ` key=a,b` for each thing that is declared, with members in braces. */
#include "tests/unit/annotations/describe.h"

#include <stdlib.h>
#include <string.h>

#include "tests/support/fixture.h"

static void add_list(Text *text, const char *label, const NameList *list) {
    FOR_EACH (item, *list)
        text_printf(text, "%s%s", item == list->items ? label : ",", *item);
}

static void add_value(Text *text, const char *label, const char *value) {
    if (value && *value)
        text_printf(text, "%s%s", label, value);
}

static int by_path(const void *left, const void *right) {
    return strcmp(((const OwnersAt *)left)->path, ((const OwnersAt *)right)->path);
}

static void add_owners(Text *text, const OwnersAt *place) {
    text_printf(text, "%s<", place->path);
    add_list(text, "", &place->owners);
    text_add(text, ">");
}

/* Compilers write a type's annotations in different orders. */
const char *describe_type(const TypeDecl *type) {
    Text text = {.arena = fixture.arena};
    TypeDecl sorted = {0};
    VEC_COPY(fixture.arena, &sorted.owners, &type->owners);
    if (sorted.owners.count)
        qsort(sorted.owners.items, sorted.owners.count, sizeof(OwnersAt), by_path);
    FOR_EACH (place, sorted.owners)
        add_owners(&text, place);
    text_printf(&text, "%s%s", type->lent ? "!e" : "", type->no_write ? "!w" : "");
    return text_string(&text);
}

static void add_field(Text *text, const FieldDecl *field) {
    text_printf(text, " {%s", field->name);
    add_list(text, " guards=", &field->guards);
    add_value(text, " type=", describe_type(&field->type));
    add_value(text, " during=", field->during);
    add_value(text, " trusted=", field->trusted);
    text_add(text, "}");
}

static void add_method_types(Text *text, const MethodDecl *method) {
    add_value(text, " this=", describe_type(&method->receiver));
    for (unsigned i = 0; i < method->parameters.count; i++)
        add_value(text, arena_printf(fixture.arena, " #%u=", i + 1),
                  describe_type(&method->parameters.items[i]));
    add_value(text, " result=", describe_type(&method->result));
    FOR_EACH (site, method->in_code) {
        text_printf(text, " pc%u=", site->pc);
        add_owners(text, &site->owners);
    }
}

static void add_method(Text *text, const MethodDecl *method) {
    text_printf(text, " {%s%s", method->name, method->descriptor ? method->descriptor : "(");
    add_list(text, "", &method->parameter_types);
    text_printf(text, "%s%s", method->more_parameters ? ".." : "", method->descriptor ? "" : ")");
    add_list(text, " formals=", &method->owners.formals);
    add_list(text, " where=", &method->owners.where);
    add_list(text, " guards=", &method->guards);
    add_list(text, " requires=", &method->requires);
    text_add(text, method->has_locks ? " locks=" : "");
    add_list(text, "", &method->locks);
    add_method_types(text, method);
    add_value(text, " during=", method->during);
    add_value(text, " after=", method->after);
    add_value(text, " trusted=", method->trusted);
    add_value(text, " clauses=",
              method->summary.count ? arena_printf(fixture.arena, "%u", method->summary.count) : NULL);
    text_add(text, "}");
}

const char *describe_class(const ClassDecl *decl) {
    if (!decl)
        return "nothing";
    Text text = {.arena = fixture.arena};
    text_add(&text, decl->name);
    if (decl->traits)
        text_printf(&text, " traits=%u", decl->traits);
    add_list(&text, " formals=", &decl->owners.formals);
    add_list(&text, " where=", &decl->owners.where);
    FOR_EACH (supertype, decl->supertypes)
        text_printf(&text, " super=%s%s", supertype->name, describe_type(&supertype->type));
    FOR_EACH (level, decl->levels) {
        text_printf(&text, " level=%s", level->name);
        add_list(&text, "<", &level->below);
        add_list(&text, ">", &level->above);
    }
    add_value(&text, " trusted=", decl->trusted);
    FOR_EACH (field, decl->fields)
        add_field(&text, field);
    FOR_EACH (method, decl->methods)
        add_method(&text, method);
    return text_string(&text);
}

const char *describe_faults(const Annotated *annotated) {
    Text text = {.arena = fixture.arena};
    FOR_EACH (fault, annotated->faults)
        text_printf(&text, "%s%s: %s", text.length ? "\n" : "", fault->member ? fault->member->name : "class",
                    fault->message);
    return text_string(&text);
}

const char *describe_spec(const char *bytes, size_t length) {
    ClassDecls classes = {0};
    SpecErrors errors = {0};
    const char *unterminated = arena_copy(fixture.arena, bytes, length);
    const bool parsed =
        spec_parse(fixture.arena, fixture.names, "a.locks", unterminated, length, &classes, &errors);
    ck_assert(parsed ? !errors.count : errors.count && !classes.count);
    Text text = {.arena = fixture.arena};
    FOR_EACH (decl, classes)
        text_printf(&text, "%s%s", text.length ? "\n" : "", describe_class(decl));
    FOR_EACH (error, errors)
        text_printf(&text, "%s%u:%u: %s", text.length ? "\n" : "", error->origin.line, error->origin.column,
                    error->message);
    return text_string(&text);
}

ClassDecls parsed_spec(const char *text) {
    ClassDecls classes = {0};
    SpecErrors errors = {0};
    if (!spec_parse(fixture.arena, fixture.names, "a.locks", text, strlen(text), &classes, &errors))
        ck_abort_msg("%s", describe_spec(text, strlen(text)));
    return classes;
}
