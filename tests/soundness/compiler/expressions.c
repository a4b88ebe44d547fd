/* Expressions, by recursive descent. An operand is not loaded until it is known not to be assigned to. */
#include <ctype.h>

#include "tests/soundness/compiler/parts.h"

enum { INT_ARRAY = 10 };

typedef enum { VALUE, CLASS_NAME, LOCAL, FIELD, ELEMENT, CONDITION } OperandKind;

/* What it depends on, such as a field's object or the two sides of a comparison, is on the stack. */
typedef struct {
    OperandKind kind;
    Type *type;
    unsigned index;  /* a local's slot, or a field's constant */
    unsigned opcode; /* that loads a field, or that branches unless a condition holds */
} Operand;

static Operand read_operand(Compiler *compiler);

static Operand value_of(Type *type) {
    return (Operand){VALUE, .type = type};
}

static Operand value_named(const Compiler *compiler, const char *type) {
    return value_of(find_type(compiler, type));
}

unsigned add_local(Compiler *compiler, const char *name, Type *type) {
    Routine *routine = &compiler->routine;
    VEC_PUSH(compiler->arena, &routine->locals, (Local){name, type});
    if (routine->most_locals < routine->locals.count)
        routine->most_locals = routine->locals.count;
    return routine->locals.count - 1;
}

static Type *load(Compiler *compiler, Operand operand) {
    if (operand.kind == LOCAL)
        emit1(compiler, is_reference(operand.type) ? OP_ALOAD : OP_ILOAD, operand.index);
    else if (operand.kind == FIELD)
        emit2(compiler, operand.opcode, operand.index);
    else if (operand.kind == ELEMENT)
        emit(compiler, is_reference(operand.type) ? OP_AALOAD : OP_IALOAD);
    else if (operand.kind != VALUE)
        refuse(compiler, "no value before", compiler->token->text);
    return operand.type;
}

static void store(Compiler *compiler, Operand operand) {
    if (operand.kind == LOCAL)
        emit1(compiler, is_reference(operand.type) ? OP_ASTORE : OP_ISTORE, operand.index);
    else if (operand.kind == FIELD)
        emit2(compiler, operand.opcode == OP_GETSTATIC ? OP_PUTSTATIC : OP_PUTFIELD, operand.index);
    else
        emit(compiler, is_reference(operand.type) ? OP_AASTORE : OP_IASTORE);
}

static void compile_arguments(Compiler *compiler) {
    for (expect(compiler, "("); !skips(compiler, ")"); skips(compiler, ","))
        compile_value(compiler);
}

static Operand call_method(Compiler *compiler, const Type *class, const Member *method) {
    compile_arguments(compiler);
    const unsigned opcode = method->flags & IS_STATIC                              ? OP_INVOKESTATIC
                            : method->flags & IS_PRIVATE || method->name[0] == '<' ? OP_INVOKESPECIAL
                            : class->flags & IS_INTERFACE                          ? OP_INVOKEINTERFACE
                                                                                   : OP_INVOKEVIRTUAL;
    emit2(compiler, opcode, member_constant(compiler, class, method));
    if (opcode == OP_INVOKEINTERFACE)
        emit1(compiler, method->parameters.count + 1, 0);
    return value_of(method->use.type);
}

static const Member *read_member(Compiler *compiler, const Type *class) {
    const char *name = next_word(compiler);
    const Member *member = sees(compiler, "(") ? method_of(compiler, class, name) : field_of(class, name);
    if (!member)
        refuse(compiler, "no such name:", name);
    return member;
}

static Operand use_member(Compiler *compiler, const Type *class, const Member *member) {
    if (sees(compiler, "("))
        return call_method(compiler, class, member);
    return (Operand){FIELD, member->use.type, member_constant(compiler, class, member),
                     member->flags & IS_STATIC ? OP_GETSTATIC : OP_GETFIELD};
}

static Operand read_name(Compiler *compiler) {
    for (unsigned slot = 0; slot < compiler->routine.locals.count; slot++)
        if (skips(compiler, compiler->routine.locals.items[slot].name))
            return (Operand){LOCAL, compiler->routine.locals.items[slot].type, .index = slot};
    Type *class = find_type(compiler, compiler->token->text);
    if (class) {
        compiler->token++;
        return (Operand){CLASS_NAME, .type = class};
    }
    const Member *member = read_member(compiler, compiler->class);
    if (!(member->flags & IS_STATIC))
        emit1(compiler, OP_ALOAD, 0);
    return use_member(compiler, compiler->class, member);
}

static Operand read_new_array(Compiler *compiler, Type *element) {
    compile_value(compiler);
    expect(compiler, "]");
    if (is_reference(element))
        emit2(compiler, OP_ANEWARRAY, class_constant(compiler, element));
    else
        emit1(compiler, OP_NEWARRAY, INT_ARRAY);
    return value_of(array_of(compiler, element));
}

static Operand read_new(Compiler *compiler) {
    const TypeUse use = read_type(compiler);
    if (skips(compiler, "["))
        return read_new_array(compiler, use.type);
    annotate_next_instruction(compiler, AT_NEW, &use);
    emit2(compiler, OP_NEW, class_constant(compiler, use.type));
    emit(compiler, OP_DUP);
    call_method(compiler, use.type, method_of(compiler, use.type, "<init>"));
    return value_of(use.type);
}

/* One digit, or `1L`. */
static Operand read_number(Compiler *compiler) {
    const char *number = next_word(compiler);
    const bool is_long = number[1] == 'L';
    emit(compiler, is_long ? OP_LCONST_1 : OP_ICONST_0 + (unsigned)(number[0] - '0'));
    return value_named(compiler, is_long ? "long" : "int");
}

static Operand read_primary(Compiler *compiler) {
    if (skips(compiler, "(")) {
        Type *type = compile_value(compiler);
        expect(compiler, ")");
        return value_of(type);
    }
    if (skips(compiler, "null")) {
        emit(compiler, OP_ACONST_NULL);
        return value_named(compiler, "Object");
    }
    if (skips(compiler, "new"))
        return read_new(compiler);
    return isdigit((unsigned char)compiler->token->text[0]) ? read_number(compiler) : read_name(compiler);
}

static Operand read_selection(Compiler *compiler, Operand operand) {
    if (skips(compiler, "class")) {
        emit2(compiler, OP_LDC_W, class_constant(compiler, operand.type));
        return value_named(compiler, "Object");
    }
    if (operand.kind != CLASS_NAME)
        load(compiler, operand);
    return use_member(compiler, operand.type, read_member(compiler, operand.type));
}

static Operand read_index(Compiler *compiler, Operand array) {
    load(compiler, array);
    compile_value(compiler);
    expect(compiler, "]");
    return (Operand){ELEMENT, .type = array.type->element};
}

static bool sees_cast(const Compiler *compiler) {
    const Token *token = compiler->token;
    return sees(compiler, "(") &&
           (same(token[1].text, "@") || (find_type(compiler, token[1].text) && same(token[2].text, ")")));
}

static Operand read_cast(Compiler *compiler) {
    expect(compiler, "(");
    const TypeUse use = read_type(compiler);
    expect(compiler, ")");
    load(compiler, read_operand(compiler));
    annotate_next_instruction(compiler, AT_CAST, &use);
    if (use.type->super.type)
        emit2(compiler, OP_CHECKCAST, class_constant(compiler, use.type));
    return value_of(use.type);
}

static Operand read_operand(Compiler *compiler) {
    if (sees_cast(compiler))
        return read_cast(compiler);
    Operand operand = read_primary(compiler);
    while (sees(compiler, ".") || sees(compiler, "["))
        operand = (next_word(compiler)[0] == '.' ? read_selection : read_index)(compiler, operand);
    return operand;
}

static Operand read_sum(Compiler *compiler) {
    Operand sum = read_operand(compiler);
    while (sees(compiler, "+") || sees(compiler, "-")) {
        const unsigned opcode = same(next_word(compiler), "+") ? OP_IADD : OP_ISUB;
        sum = value_of(load(compiler, sum));
        load(compiler, read_operand(compiler));
        emit(compiler, opcode);
    }
    return sum;
}

/* Opcodes come in pairs: that for "unequal" follows that for "equal". */
static Operand read_comparison(Compiler *compiler) {
    const Operand left = read_sum(compiler);
    if (!sees(compiler, "==") && !sees(compiler, "!=") && !sees(compiler, "<"))
        return left;
    const char relation = next_word(compiler)[0];
    const unsigned if_equal = is_reference(load(compiler, left)) ? OP_IF_ACMPEQ : OP_IF_ICMPEQ;
    if (skips(compiler, "null"))
        return (Operand){CONDITION, .opcode = OP_IFNULL + (relation == '=' ? 1U : 0U)};
    load(compiler, read_sum(compiler));
    return (Operand){CONDITION, .opcode = relation == '<' ? OP_IF_ICMPGE : if_equal + (relation == '=')};
}

static void branch_unless(Compiler *compiler, Operand condition, Label *otherwise) {
    if (condition.kind != CONDITION)
        load(compiler, condition);
    jump_to(compiler, condition.kind == CONDITION ? condition.opcode : OP_IFEQ, otherwise);
}

void compile_condition(Compiler *compiler, Label *otherwise) {
    branch_unless(compiler, read_comparison(compiler), otherwise);
}

/* The type of `a ? b : c` is that of b. */
Type *compile_value(Compiler *compiler) {
    const Operand first = read_comparison(compiler);
    if (!skips(compiler, "?"))
        return load(compiler, first);
    Label otherwise = {0}, end = {0};
    branch_unless(compiler, first, &otherwise);
    Type *type = compile_value(compiler);
    jump_to(compiler, OP_GOTO, &end);
    expect(compiler, ":");
    place_label(compiler, &otherwise);
    compile_value(compiler);
    place_label(compiler, &end);
    return type;
}

void compile_effect(Compiler *compiler) {
    const Operand operand = read_operand(compiler);
    if (skips(compiler, "=")) {
        compile_value(compiler);
        store(compiler, operand);
    } else if (operand.kind == LOCAL) {
        expect(compiler, "++");
        emit2(compiler, OP_IINC, operand.index << 8 | 1);
    } else if (!same(load(compiler, operand)->name, "void")) {
        emit(compiler, OP_POP);
    }
}
