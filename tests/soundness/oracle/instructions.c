/* What each instruction does (JVMS chapter 6), for small programs on integers and references. */
#include "tests/soundness/oracle/machine.h"

/* clang-format off */
enum {
    ACONST_NULL = 1, ICONST_M1, ICONST_0, ICONST_5 = 8, LCONST_1 = 10, BIPUSH = 16, LDC = 18, LDC_W,
    ILOAD = 21, ALOAD = 25, ILOAD_0, ALOAD_3 = 45, IALOAD, AALOAD = 50,
    ISTORE = 54, ASTORE = 58, ISTORE_0, ASTORE_3 = 78, IASTORE, AASTORE = 83,
    POP = 87, DUP = 89, DUP2 = 92, IADD = 96, ISUB = 100, IINC = 132,
    IFEQ = 153, IF_ICMPEQ = 159, IF_ACMPEQ = 165, IF_ACMPNE, GOTO,
    IRETURN = 172, ARETURN = 176, RETURN, GETSTATIC, PUTSTATIC, GETFIELD, PUTFIELD,
    INVOKEVIRTUAL, INVOKESPECIAL, INVOKESTATIC, INVOKEINTERFACE,
    NEW = 187, NEWARRAY, ANEWARRAY, ARRAYLENGTH, ATHROW, CHECKCAST, MONITORENTER = 194, MONITOREXIT,
    IFNULL = 198, IFNONNULL
};
/* clang-format on */

/* In the order of the branch instructions. */
enum { EQUAL, UNEQUAL, LESS, NOT_LESS, GREATER, NOT_GREATER };

static const Method *running(const Machine *machine) {
    return machine->program->methods[top_frame(machine)->method];
}

static unsigned next_byte(Machine *machine) {
    return running(machine)->code[top_frame(machine)->next_pc++];
}

static int next_signed_byte(Machine *machine) {
    return (int)(next_byte(machine) ^ 0x80) - 0x80;
}

static unsigned next_pair(Machine *machine) {
    const unsigned high = next_byte(machine);
    return high << 8 | next_byte(machine);
}

static Word *local(Machine *machine, unsigned index) {
    return &machine->thread->stack[(unsigned)top_frame(machine)->base + index];
}

static Word small_integer(Machine *machine, int value) {
    if (value <= -FIRST_ADDRESS || value >= FIRST_ADDRESS)
        give_up(machine->program, FATE_OVER_BOUND, "an integer is too large");
    return (Word)value;
}

static void drop(Machine *machine, unsigned count) {
    while (count--)
        pop(machine);
}

static bool throws_if_null(Machine *machine, Word object) {
    if (!object)
        throw_new(machine, "java/lang/NullPointerException");
    return !object;
}

static void push_class_object(Machine *machine, unsigned index) {
    const Class *class = resolve_class(machine->program, running(machine)->class, index);
    if (!class->object)
        give_up(machine->program, FATE_UNSUPPORTED, "the class object of %s", class->name);
    push(machine, class->object);
}

static void increment(Machine *machine) {
    Word *variable = local(machine, next_byte(machine));
    *variable = small_integer(machine, *variable + next_signed_byte(machine));
}

static void add(Machine *machine, int sign) {
    const int right = pop(machine);
    push(machine, small_integer(machine, pop(machine) + sign * right));
}

static void branch(Machine *machine, unsigned relation, int difference) {
    const bool holds[] = {[EQUAL] = difference == 0,
                          [UNEQUAL] = difference != 0,
                          [LESS] = difference<0, [NOT_LESS] = difference >= 0, [GREATER] = difference> 0,
                          [NOT_GREATER] = difference <= 0};
    const int16_t offset = (int16_t)next_pair(machine);
    if (holds[relation])
        top_frame(machine)->next_pc = (Word)(top_frame(machine)->pc + offset);
}

static void compare_and_branch(Machine *machine, unsigned relation) {
    const int right = pop(machine);
    branch(machine, relation, pop(machine) - right);
}

/* Both take `operands` off the stack. A write's value is the topmost. */

static void read_slot(Machine *machine, Action action, Word object, int slot, unsigned operands) {
    if (action == ACTION_NONE || may_act(machine, action, object, OBJECT_SLOTS + slot)) {
        drop(machine, operands);
        push(machine,
             action == ACTION_TOSS ? machine->coin : word_at(machine->state, object)[OBJECT_SLOTS + slot]);
    }
}

static void write_slot(Machine *machine, Action action, Word object, int slot, unsigned operands) {
    if (!may_act(machine, action, object, OBJECT_SLOTS + slot))
        return;
    Word *words = word_at(machine->state, object);
    words[OBJECT_SLOTS + slot] = peek(machine, 0);
    if (words[OBJECT_IS_SHARED])
        share(machine, peek(machine, 0));
    drop(machine, operands);
}

/* A final field is set once, which put_field makes sure of. From then on a read conflicts with nothing. */
static bool is_settled(Machine *machine, const Field *field, Word object) {
    return field->flags & FINAL && word_at(machine->state, object)[OBJECT_SLOTS + field->slot];
}

static void get_field(Machine *machine, const Field *field, Word object, unsigned operands) {
    const Action action = field->is_coin                       ? ACTION_TOSS
                          : field->flags & VOLATILE            ? ACTION_SYNCHRONISE
                          : is_settled(machine, field, object) ? ACTION_NONE
                                                               : ACTION_READ;
    read_slot(machine, action, object, (int)field->slot, operands);
}

static void put_field(Machine *machine, const Field *field, Word object, unsigned operands) {
    if (is_settled(machine, field, object))
        give_up(machine->program, FATE_UNSUPPORTED, "the final field %s is set twice", field->name);
    const Action action = field->flags & VOLATILE ? ACTION_SYNCHRONISE : ACTION_WRITE;
    write_slot(machine, action, object, (int)field->slot, operands);
}

static void access_field(Machine *machine, bool is_write) {
    const Field *field = resolve_field(machine->program, running(machine)->class, next_pair(machine));
    const bool is_static = field->flags & STATIC;
    const Word object = (Word)(is_static ? field->class->object : peek(machine, is_write));
    if (!throws_if_null(machine, object))
        (is_write ? put_field : get_field)(machine, field, object, (unsigned)(is_write + !is_static));
}

static void access_element(Machine *machine, bool is_write) {
    const Word array = peek(machine, is_write + 1U), index = peek(machine, is_write);
    if (throws_if_null(machine, array))
        return;
    if (index < 0 || index >= word_at(machine->state, array)[OBJECT_LENGTH])
        throw_new(machine, "java/lang/ArrayIndexOutOfBoundsException");
    else if (is_write)
        write_slot(machine, ACTION_WRITE, array, index, 3);
    else
        read_slot(machine, ACTION_READ, array, index, 2);
}

static void invoke(Machine *machine, unsigned opcode) {
    const Method *method = resolve_method(machine->program, running(machine)->class, next_pair(machine));
    if (opcode == INVOKEINTERFACE)
        next_pair(machine);
    (opcode == INVOKEVIRTUAL || opcode == INVOKEINTERFACE ? call_virtual : call)(machine, method);
}

static void return_value(Machine *machine) {
    const Word value = pop(machine);
    leave_frame(machine);
    push(machine, value);
}

static Class *next_class(Machine *machine) {
    return resolve_class(machine->program, running(machine)->class, next_pair(machine));
}

static void new_object(Machine *machine) {
    const Class *class = next_class(machine);
    push(machine, allocate(machine, class, class->instance_words));
}

static void new_array(Machine *machine, unsigned opcode) {
    (opcode == NEWARRAY ? next_byte : next_pair)(machine);
    const Word length = pop(machine);
    if (length < 0)
        give_up(machine->program, FATE_UNSUPPORTED, "an array of negative length");
    push(machine, allocate(machine, class_named(machine->program, "["), (unsigned)length));
}

/* Arrays have one class here, and interfaces are not recorded, so a failing cast to those goes unnoticed. */
static void check_cast(Machine *machine) {
    const Class *class = next_class(machine);
    const Word object = peek(machine, 0);
    if (object && !(class->flags & INTERFACE) && !is_subclass(class_of(machine, object), class))
        throw_new(machine, "java/lang/ClassCastException");
}

static void use_object(Machine *machine, unsigned opcode) {
    const Word object = pop(machine);
    if (throws_if_null(machine, object))
        return;
    if (opcode == ARRAYLENGTH)
        push(machine, word_at(machine->state, object)[OBJECT_LENGTH]);
    else if (opcode == ATHROW)
        throw_object(machine, object);
    else if (opcode == MONITORENTER)
        owe_lock(machine, object + OBJECT_MONITOR, 1);
    else
        release(machine, object + OBJECT_MONITOR);
}

/* The instructions whose opcode holds an operand. */
static void execute_short_form(Machine *machine, unsigned opcode) {
    if (opcode >= ICONST_M1 && opcode <= ICONST_5)
        push(machine, (int)opcode - ICONST_0);
    else if (opcode >= ILOAD_0 && opcode <= ALOAD_3)
        push(machine, *local(machine, (opcode - ILOAD_0) % 4));
    else if (opcode >= ISTORE_0 && opcode <= ASTORE_3)
        *local(machine, (opcode - ISTORE_0) % 4) = pop(machine);
    else if (opcode >= IFEQ && opcode < IF_ICMPEQ)
        branch(machine, opcode - IFEQ, pop(machine));
    else if (opcode >= IF_ICMPEQ && opcode <= IF_ACMPNE)
        compare_and_branch(machine, opcode - (opcode < IF_ACMPEQ ? IF_ICMPEQ : IF_ACMPEQ));
    else
        give_up(machine->program, FATE_UNSUPPORTED, "opcode %u in %s", opcode, running(machine)->name);
}

void execute_instruction(Machine *machine) {
    top_frame(machine)->pc = top_frame(machine)->next_pc;
    const unsigned opcode = next_byte(machine);
    /* clang-format off */
    switch (opcode) {
    case ACONST_NULL:                 push(machine, 0); break;
    case LCONST_1:                    push(machine, 0), push(machine, 1); break;
    case BIPUSH:                      push(machine, next_signed_byte(machine)); break;
    case LDC:                         push_class_object(machine, next_byte(machine)); break;
    case LDC_W:                       push_class_object(machine, next_pair(machine)); break;
    case ILOAD: case ALOAD:           push(machine, *local(machine, next_byte(machine))); break;
    case ISTORE: case ASTORE:         *local(machine, next_byte(machine)) = pop(machine); break;
    case IALOAD: case AALOAD:         access_element(machine, false); break;
    case IASTORE: case AASTORE:       access_element(machine, true); break;
    case POP:                         pop(machine); break;
    case DUP:                         push(machine, peek(machine, 0)); break;
    case DUP2:                        push(machine, peek(machine, 1)), push(machine, peek(machine, 1)); break;
    case IADD:                        add(machine, 1); break;
    case ISUB:                        add(machine, -1); break;
    case IINC:                        increment(machine); break;
    case GOTO:                        branch(machine, EQUAL, 0); break;
    case IFNULL: case IFNONNULL:      branch(machine, opcode - IFNULL, pop(machine)); break;
    case IRETURN: case ARETURN:       return_value(machine); break;
    case RETURN:                      leave_frame(machine); break;
    case GETSTATIC: case GETFIELD:    access_field(machine, false); break;
    case PUTSTATIC: case PUTFIELD:    access_field(machine, true); break;
    case INVOKEVIRTUAL: case INVOKESPECIAL: case INVOKESTATIC: case INVOKEINTERFACE:
                                      invoke(machine, opcode); break;
    case NEW:                         new_object(machine); break;
    case NEWARRAY: case ANEWARRAY:    new_array(machine, opcode); break;
    case CHECKCAST:                   check_cast(machine); break;
    case ARRAYLENGTH: case ATHROW: case MONITORENTER: case MONITOREXIT:
                                      use_object(machine, opcode); break;
    default:                          execute_short_form(machine, opcode);
    }
    /* clang-format on */
}
