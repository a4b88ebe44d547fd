/* Reads each class's fields, methods and annotations, and notes which constants its code uses. Classes are
 * independent here, so the work is shared among threads. */
#include "annotations/class_stamps.h"
#include "base/text.h"
#include "classfile/descriptor.h"
#include "classfile/screen.h"
#include "verifier/program/build.h"

enum { CLASSES_PER_TASK = 16 };

typedef VEC(Defect) Defects;

typedef struct {
    Program *program;
    Defects *defects; /* by class id */
} Reading;

static bool uses_constant(Action action) {
    const uint64_t members_and_new = (2ULL << ACTION_NEW) - (1ULL << ACTION_GET_STATIC);
    return (members_and_new | 1ULL << ACTION_CONSTANT | 1ULL << ACTION_CAST) >> action & 1;
}

/* `effects` is NULL unless the code is to be screened. */
static void scan_code(Worker *worker, Method *method, const StackEffect *effects, Defects *defects) {
    Code code;
    Malformed why;
    if (!code_decode(&worker->scratch, method->owner->file, method->info, &code, &why)) {
        why.cause = arena_printf(&worker->keep, "%s", why.cause);
        VEC_PUSH(&worker->keep, defects, (Defect){method->owner, method, why});
        method->malformed = true;
        return;
    }
    VEC(Use) uses = {0};
    VEC_RESERVE(&worker->scratch, &uses, code.instructions.count);
    FOR_EACH (instruction, code.instructions) {
        const uint8_t action = OPCODES[instruction->opcode].action;
        uses.items[uses.count] = (Use){(uint16_t)instruction->operand, action};
        uses.count += uses_constant(action); /* a branch would be mispredicted half the time */
    }
    method->is_orderly = effects && code_is_orderly(&worker->scratch, method->info, &code, effects);
    VEC_COPY(&worker->keep, &method->uses, &uses);
}

static void read_fields(Arena *arena, Class *class) {
    class->fields.items = ARENA_ARRAY(arena, Field, class->file->fields.count);
    FOR_EACH (info, class->file->fields) {
        Field *field = &class->fields.items[class->fields.count++];
        *field = (Field){class, info->name, info->descriptor, info, .access = info->access};
    }
}

static void read_methods(Worker *worker, Class *class, bool screens, Defects *defects) {
    const StackEffect *effects = screens ? stack_effects_of(&worker->scratch, class->file) : NULL;
    class->methods.items = ARENA_ARRAY(&worker->keep, Method, class->file->methods.count);
    FOR_EACH (info, class->file->methods) {
        Method *method = &class->methods.items[class->methods.count++];
        *method = (Method){class, info->name, info->descriptor, info, .access = info->access};
        const unsigned bit = method_bit(info->name, info->descriptor);
        class->method_bits[bit / 64] |= (uint64_t)1 << bit % 64;
        /* Before Java 7 the JVM ignores the flags of <clinit>. */
        if (method_is_class_initializer(method))
            method->access = ACC_STATIC;
        method->arity = (uint16_t)(descriptor_layout(info->descriptor).count + !method_is_static(method));
        method->malformed = class->malformed;
        const Arena before = worker->scratch;
        if (method_has_code(method))
            scan_code(worker, method, effects, defects);
        arena_rewind(&worker->scratch, &before);
    }
}

static void read_class(void *context, Worker *worker, size_t index) {
    const Reading *reading = context;
    Class *class = reading->program->classes.items[index];
    if (!class->file)
        return;
    Malformed why;
    if (!declarations_read(&worker->keep, reading->program->names, class->file, &class->annotated, &why)) {
        VEC_PUSH(&worker->keep, &reading->defects[index], (Defect){class, NULL, why});
        class->annotated = (Annotated){0};
    }
    read_fields(&worker->keep, class);
    read_methods(worker, class, reading->program->skims && class->role == ROLE_INPUT,
                 &reading->defects[index]);
}

static void number_members(Program *program, Class *class) {
    FOR_EACH (field, class->fields) {
        field->id = program->fields.count;
        field->type = program_class_of_type(program, field->descriptor);
        VEC_PUSH(program->arena, &program->fields, field);
    }
    FOR_EACH (method, class->methods) {
        method->id = program->methods.count;
        VEC_PUSH(program->arena, &program->methods, method);
    }
}

/* With room for the members that are only mentioned. */
static void reserve_numbers(Program *program) {
    uint32_t fields = 0;
    uint32_t methods = 0;
    FOR_EACH (class, program->classes) {
        fields += (*class)->fields.count;
        methods += (*class)->methods.count;
    }
    VEC_RESERVE(program->arena, &program->fields, fields + fields / 4);
    VEC_RESERVE(program->arena, &program->methods, methods + methods / 4);
}

void read_members(Program *program) {
    const uint32_t count = program->classes.count;
    Reading reading = {program, ARENA_ARRAY(program->arena, Defects, count)};
    workers_run(program->workers, count, CLASSES_PER_TASK, read_class, &reading);
    reserve_numbers(program);
    for (uint32_t i = 0; i < count; i++) {
        number_members(program, program->classes.items[i]);
        FOR_EACH (defect, reading.defects[i])
            VEC_PUSH(program->arena, &program->defects, *defect);
    }
}
