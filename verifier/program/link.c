/* Gives a meaning to each constant that code uses: classes, fields, methods and invokedynamic call sites. */
#include <string.h>

#include "classfile/descriptor.h"
#include "classfile/opcodes.h"
#include "verifier/program/build.h"

/* The bootstrap class that the Java language itself prescribes for lambdas. Its second static argument is the
 * body; altMetafactory lists further interfaces after the first three. */
static const char LAMBDA_FACTORY[] = "java/lang/invoke/LambdaMetafactory";
enum { LAMBDA_TYPE, LAMBDA_BODY, LAMBDA_ARGUMENTS = 3 };

static Class *owner_of(Program *program, const Class *user, Name name) {
    Class *class = name[0] == '[' ? program->object : program_class(program, name);
    class->needed |= user->role == ROLE_INPUT;
    return class;
}

static Field *link_field(Program *program, Class *class, uint16_t index, bool is_static) {
    Link *link = &class->links[index];
    if (!link->field) {
        const MemberRef ref = classfile_member_ref(class->file, index);
        link->field = resolve_field(program, owner_of(program, class, ref.owner), ref, is_static);
    }
    return link->field;
}

static MethodLink *link_method(Program *program, Class *class, uint16_t index, Action action) {
    MethodLink *link = class->links[index].method;
    if (!link) {
        const MemberRef ref = classfile_member_ref(class->file, index);
        Class *named = owner_of(program, class, ref.owner);
        link = class->links[index].method =
            new_method_link(program->arena, class, named,
                            resolve_method(program, named, ref, action == ACTION_INVOKE_STATIC));
        link->on_array = ref.owner[0] == '[';
    }
    if (action == ACTION_INVOKE_VIRTUAL && !link->dispatch && needs_dispatch(link))
        link->dispatch = dispatch_for(program, link->named, link->resolved);
    return link;
}

static MethodLink *link_method_handle(Program *program, Class *class, const Constant *handle) {
    const Action action = handle->first == HANDLE_INVOKE_STATIC ? ACTION_INVOKE_STATIC
                          : handle->first == HANDLE_INVOKE_VIRTUAL || handle->first == HANDLE_INVOKE_INTERFACE
                              ? ACTION_INVOKE_VIRTUAL
                              : ACTION_INVOKE_SPECIAL;
    return link_method(program, class, handle->second, action);
}

/* A NULL writer stands for code that we cannot see. */
static void link_escaping_handle(Program *program, Class *class, uint16_t index) {
    const Constant *handle = &class->file->pool.items[index];
    if (handle->tag != CONSTANT_METHOD_HANDLE)
        return;
    if (handle->first >= HANDLE_INVOKE_VIRTUAL) {
        link_method_handle(program, class, handle)->resolved->handle_escapes = true;
    } else if (handle->first >= HANDLE_PUT_FIELD) {
        Field *field = link_field(program, class, handle->second, handle->first == HANDLE_PUT_STATIC);
        VEC_PUSH(program->arena, &field->writers, NULL);
    }
}

static const Constant *argument_of(const ClassFile *file, const Bootstrap *bootstrap, uint32_t position) {
    return &file->pool.items[bootstrap->arguments.items[position]];
}

static MemberRef bootstrap_method(const ClassFile *file, const Bootstrap *bootstrap) {
    return classfile_member_ref(file, file->pool.items[bootstrap->handle].second);
}

static bool makes_lambda(const ClassFile *file, const Bootstrap *bootstrap) {
    return bootstrap->arguments.count >= LAMBDA_ARGUMENTS &&
           strcmp(bootstrap_method(file, bootstrap).owner, LAMBDA_FACTORY) == 0 &&
           argument_of(file, bootstrap, LAMBDA_TYPE)->tag == CONSTANT_METHOD_TYPE &&
           argument_of(file, bootstrap, LAMBDA_BODY)->tag == CONSTANT_METHOD_HANDLE &&
           argument_of(file, bootstrap, LAMBDA_BODY)->first >= HANDLE_INVOKE_VIRTUAL;
}

/* NULL for a call site that cannot link at run time. */
static const Lambda *link_lambda(Program *program, Class *class, const Bootstrap *bootstrap, MemberRef site) {
    const Constant *handle = argument_of(class->file, bootstrap, LAMBDA_BODY);
    Lambda *lambda = ARENA_NEW(program->arena, Lambda);
    *lambda = (Lambda){program_class_of_type(program, descriptor_result(site.descriptor)),
                       site.name,
                       argument_of(class->file, bootstrap, LAMBDA_TYPE)->name,
                       link_method_handle(program, class, handle),
                       handle->first,
                       (uint16_t)descriptor_parameter_count(site.descriptor)};
    const unsigned supplied =
        lambda->captures + descriptor_parameter_count(lambda->descriptor) + lambda_first_capture(lambda);
    if (!lambda->interface || supplied != lambda->body->resolved->arity)
        return NULL;
    VEC_PUSH(program->arena, &lambda->interface->lambdas, lambda);
    for (uint32_t i = LAMBDA_ARGUMENTS; i < bootstrap->arguments.count; i++) {
        const Constant *argument = argument_of(class->file, bootstrap, i);
        Class *marker = argument->tag == CONSTANT_CLASS ? owner_of(program, class, argument->name) : NULL;
        if (marker)
            VEC_PUSH(program->arena, &marker->lambdas, lambda);
    }
    return lambda;
}

static const CallSite *link_site(Program *program, Class *class, uint16_t index) {
    if (class->links[index].site)
        return class->links[index].site;
    const Bootstrap *bootstrap = &class->file->bootstraps.items[class->file->pool.items[index].first];
    const MemberRef ref = classfile_member_ref(class->file, index);
    CallSite *site = class->links[index].site = ARENA_NEW(program->arena, CallSite);
    if (makes_lambda(class->file, bootstrap))
        site->lambda = link_lambda(program, class, bootstrap, ref);
    if (!site->lambda) {
        const MemberRef factory = bootstrap_method(class->file, bootstrap);
        site->stand_in.named = owner_of(program, class, factory.owner);
        site->stand_in.resolved =
            external_method(program, site->stand_in.named, factory.name, ref.descriptor, true);
    }
    return site;
}

static void note_writer(Program *program, Field *field, Method *method) {
    if (!field->writers.count || field->writers.items[field->writers.count - 1] != method)
        VEC_PUSH(program->arena, &field->writers, method);
}

static void note_call(Method *method, Method *callee) {
    if (method->access & ACC_BRIDGE && callee->name == method->name && callee->arity == method->arity &&
        callee != method && !method_is_static(callee) && !method_is_static(method))
        method->bridged = callee;
}

static void note_lambda(Method *method, const Lambda *lambda) {
    Method *body = lambda ? lambda->body->resolved : NULL;
    if (body && body->access & ACC_SYNTHETIC && body->owner == method->owner && body != method &&
        (!body->enclosing || body->enclosing->access & ACC_SYNTHETIC))
        body->enclosing = method;
}

static void link_cast(Program *program, Class *class, uint16_t index) {
    Name name = class->file->pool.items[index].name;
    if (!class->links[index].class)
        class->links[index].class = name[0] == '[' ? program->object : program_class(program, name);
}

static void link_use(Program *program, Method *method, Use use) {
    Class *class = method->owner;
    switch (use.action) {
    case ACTION_CONSTANT:
        link_escaping_handle(program, class, use.index);
        break;
    case ACTION_GET_STATIC:
    case ACTION_GET_FIELD:
        link_field(program, class, use.index, use.action == ACTION_GET_STATIC);
        break;
    case ACTION_PUT_STATIC:
    case ACTION_PUT_FIELD:
        note_writer(program, link_field(program, class, use.index, use.action == ACTION_PUT_STATIC), method);
        break;
    case ACTION_INVOKE_DYNAMIC:
        note_lambda(method, link_site(program, class, use.index)->lambda);
        break;
    case ACTION_CAST:
        link_cast(program, class, use.index);
        break;
    case ACTION_NEW:
        class->links[use.index].class = owner_of(program, class, class->file->pool.items[use.index].name);
        break;
    default:
        note_call(method, link_method(program, class, use.index, use.action)->resolved);
    }
}

/* A value's type is known by its class, which must then exist even if no instruction names it. */
static void mention_types(Program *program, const char *descriptor) {
    for (const char *type = descriptor + 1; *type;
         type = *type == ')' || *type == '[' ? type + 1 : type_end(type))
        program_class_of_type(program, type);
}

static void link_class(Program *program, Class *class, const OpenUses *open) {
    find_overriding(program, class);
    FOR_EACH (each, *open)
        link_use(program, &class->methods.items[each->method], each->use);
    FOR_EACH (bootstrap, class->file->bootstraps) {
        if (makes_lambda(class->file, bootstrap))
            continue;
        link_escaping_handle(program, class, bootstrap->handle);
        FOR_EACH (argument, bootstrap->arguments)
            link_escaping_handle(program, class, *argument);
    }
}

void link_code(Program *program) {
    const OpenUses *open = prelink_classes(program);
    for (uint32_t i = 0; i < program->classes.count && program->classes.items[i]->file; i++)
        link_class(program, program->classes.items[i], &open[i]);
    mention_types(program, "(Ljava/lang/String;Ljava/lang/Class;)Ljava/lang/Throwable;");
    for (uint32_t i = 0; i < program->methods.count; i++)
        if (!program->methods.items[i]->names_known_types)
            mention_types(program, program->methods.items[i]->descriptor);
}
