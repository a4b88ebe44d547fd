/* The JVM specification leaves these places to the compiler (JVMS 4.7.20.1), so they follow from its habits.
 */
#include "annotations/source_positions.h"

#include <string.h>

#include "base/text.h"
#include "classfile/code.h"
#include "classfile/descriptor.h"

enum { ACC_MANDATED = 0x8000, FIRST_FLAGS_OFFSET = 3 };
enum { LAMBDA_BODY_ARGUMENT = 1, LAMBDA_TYPE_ARGUMENT = 2 };

static void note_lambda(Arena *arena, HiddenParameters *hidden, const Bootstrap *bootstrap) {
    const ClassFile *file = hidden->file;
    if (bootstrap->arguments.count <= LAMBDA_TYPE_ARGUMENT)
        return;
    const Constant *body = &file->pool.items[bootstrap->arguments.items[LAMBDA_BODY_ARGUMENT]];
    Constant *type = &file->pool.items[bootstrap->arguments.items[LAMBDA_TYPE_ARGUMENT]];
    if (body->tag != CONSTANT_METHOD_HANDLE || type->tag != CONSTANT_METHOD_TYPE)
        return;
    const MemberRef method = classfile_member_ref(file, body->second);
    if (method.owner == file->name)
        *map_slot(arena, &hidden->lambdas, method.name, method.descriptor) = type;
}

HiddenParameters hidden_parameters_of(Arena *arena, const ClassFile *file) {
    HiddenParameters hidden = {.file = file};
    FOR_EACH (nested, file->inner_classes)
        if (nested->inner == file->name && !(nested->access & ACC_STATIC))
            *(nested->outer ? &hidden.is_inner : &hidden.is_local) = true;
    FOR_EACH (field, file->fields)
        hidden.has_outer_field |= (field->access & ACC_SYNTHETIC) && starts_with(field->name, "this$");
    FOR_EACH (bootstrap, file->bootstraps)
        note_lambda(arena, &hidden, bootstrap);
    return hidden;
}

/* Newer javacs drop an unused this$0, and mark the parameter instead. */
static bool first_parameter_is_implicit(const ClassFile *file, const MemberInfo *method) {
    const Attribute *parameters = attribute_named(&method->attributes, "MethodParameters");
    return parameters && parameters->length >= FIRST_FLAGS_OFFSET + 2 &&
           (u2_at(file->bytes + parameters->offset + FIRST_FLAGS_OFFSET) & (ACC_MANDATED | ACC_SYNTHETIC));
}

static unsigned hidden_in_constructor(const HiddenParameters *hidden, const MemberInfo *constructor) {
    if (hidden->file->access & ACC_ENUM)
        return starts_with(constructor->descriptor, "(Ljava/lang/String;I") ? 2 : 0;
    if (hidden->is_local) /* it has no outer instance in a static method */
        return hidden->has_outer_field || first_parameter_is_implicit(hidden->file, constructor);
    return hidden->is_inner;
}

unsigned hidden_parameter_count(const HiddenParameters *hidden, const MemberInfo *method) {
    if (strcmp(method->name, "<init>") == 0)
        return hidden_in_constructor(hidden, method);
    const Constant *type = map_get(&hidden->lambdas, method->name, method->descriptor);
    if (!type || !(method->access & ACC_SYNTHETIC))
        return 0;
    const unsigned all = descriptor_parameter_count(method->descriptor);
    const unsigned declared = descriptor_parameter_count(type->name);
    return all > declared ? all - declared : 0;
}

struct CodeSites {
    uint32_t length;
    struct {
        const CodeSite *creation;
        CodeSite cast;
    } * at;
};

static const char *class_operand(const ClassFile *file, const Instruction *instruction) {
    Name name = file->pool.items[instruction->operand].name;
    return name[0] == '[' ? name : "L";
}

static const char *created_type(Arena *arena, const ClassFile *file, const Instruction *instruction) {
    const Opcode *opcode = &OPCODES[instruction->opcode];
    if (opcode->format == FORMAT_PRIMITIVE_TYPE)
        return arena_printf(arena, "[%s", newarray_element(instruction->operand));
    const char *operand = class_operand(file, instruction);
    if (opcode->action == ACTION_NEW || opcode->format == FORMAT_CLASS_AND_DIMENSIONS)
        return operand;
    return arena_printf(arena, "[%.*s", (int)strspn(operand, "[") + 1, operand);
}

static const CodeSite *new_creation(Arena *arena, const ClassFile *file, const Instruction *instruction) {
    const CodeSite site = {instruction->pc, created_type(arena, file, instruction)};
    return arena_copy(arena, &site, sizeof site);
}

const CodeSites *code_sites_of(Arena *arena, const ClassFile *file, const MemberInfo *method,
                               Refusal *refusal) {
    Code code = {0};
    if (!code_decode(arena, file, method, &code, refusal->why))
        longjmp(refusal->exit, 1);
    CodeSites *sites = ARENA_NEW(arena, CodeSites);
    sites->length = method->code.length;
    sites->at = arena_alloc(arena, sites->length, sizeof *sites->at);
    const CodeSite *next_array = NULL; /* javac points at the code that computes an array's length */
    for (uint32_t i = code.instructions.count; i--;) {
        const Instruction *instruction = &code.instructions.items[i];
        const Action action = OPCODES[instruction->opcode].action;
        const uint32_t pc = instruction->pc;
        if (action == ACTION_NEW_ARRAY)
            next_array = new_creation(arena, file, instruction);
        sites->at[pc].creation = action == ACTION_NEW ? new_creation(arena, file, instruction) : next_array;
        sites->at[pc].cast = (CodeSite){pc, action == ACTION_CAST ? class_operand(file, instruction) : "L"};
    }
    return sites;
}

const CodeSite *creation_at(const CodeSites *sites, uint32_t offset) {
    return offset < sites->length ? sites->at[offset].creation : NULL;
}

const CodeSite *cast_at(const CodeSites *sites, uint32_t offset) {
    return offset < sites->length && sites->at[offset].cast.type ? &sites->at[offset].cast : NULL;
}
