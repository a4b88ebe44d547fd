/* The words of a method body, and the constants that they stand for. */
#include <stdlib.h>
#include <string.h>

#include "classfile/descriptor.h"
#include "classfile/opcodes.h"
#include "tests/support/assembler_parts.h"

#define SEPARATORS " \t\n;"
#define BOOTSTRAP_PARAMETERS "Ljava/lang/invoke/MethodHandles$Lookup;Ljava/lang/String;"
#define METHOD_TYPE "Ljava/lang/invoke/MethodType;"

static const char LAMBDA_BOOTSTRAP[] =
    "invokestatic java/lang/invoke/LambdaMetafactory.metafactory (" BOOTSTRAP_PARAMETERS METHOD_TYPE
        METHOD_TYPE "Ljava/lang/invoke/MethodHandle;" METHOD_TYPE ")Ljava/lang/invoke/CallSite;";
static const char CONSTANT_BOOTSTRAP[] =
    "invokestatic java/lang/invoke/ConstantBootstraps.getStaticFinal (" BOOTSTRAP_PARAMETERS
    "Ljava/lang/Class;)Ljava/lang/Object;";

bool at_end(const char **words) {
    *words += strspn(*words, SEPARATORS);
    return !**words;
}

static Name take_until(const char **words, const char *end) {
    const Name word = names_intern(fixture.names, fixture.arena, *words, (size_t)(end - *words));
    *words = end;
    return word;
}

Name take_word(const char **words) {
    if (at_end(words))
        ck_abort_msg("the body ends where an operand is needed");
    return take_until(words, *words + strcspn(*words, SEPARATORS));
}

bool take_if(const char **words, const char *word) {
    const char *rest = *words;
    if (at_end(&rest) || strcmp(take_word(&rest), word) != 0)
        return false;
    *words = rest;
    return true;
}

int64_t take_number(const char **words) {
    const char *word = take_word(words);
    char *end = NULL;
    const int64_t number = strtoll(word, &end, 10);
    if (*end)
        ck_abort_msg("'%s' is no integer", word);
    return number;
}

uint8_t take_opcode(const char **words) {
    const char *word = take_word(words);
    for (unsigned opcode = 0; opcode < COUNT_OF(OPCODES); opcode++)
        if (OPCODES[opcode].mnemonic && strcmp(OPCODES[opcode].mnemonic, word) == 0)
            return (uint8_t)opcode;
    ck_abort_msg("'%s' is no mnemonic", word);
    return 0;
}

/* Its own semicolons are told from a separator by taking the shortest text that is valid. */
const char *take_descriptor(const char **words) {
    at_end(words);
    for (int length = 1; length <= (int)strcspn(*words, " \t\n"); length++) {
        const char *text = arena_printf(fixture.arena, "%.*s", length, *words);
        if (field_descriptor_is_valid(text) || method_descriptor_is_valid(text))
            return take_until(words, *words + length);
    }
    ck_abort_msg("no descriptor at '%.40s'", *words);
    return NULL;
}

uint16_t take_class(Assembly *class, const char **words) {
    at_end(words);
    return assemble_class_constant(class, **words == '[' ? take_descriptor(words) : take_word(words));
}

static uint16_t pair_constant(Assembly *class, ConstantTag tag, uint32_t first, uint16_t second) {
    return pool_constant(class, tag, 4, (uint64_t)first << 16 | second);
}

static uint16_t name_and_type(Assembly *class, const char *name, const char *descriptor) {
    const uint16_t first = assemble_utf8(class, name);
    return pair_constant(class, CONSTANT_NAME_AND_TYPE, first, assemble_utf8(class, descriptor));
}

uint16_t take_member(Assembly *class, const char **words, uint8_t opcode, const char **descriptor) {
    at_end(words);
    const char *dot = strchr(*words, '.');
    if (!dot)
        ck_abort_msg("no Class.member at '%.40s'", *words);
    const uint16_t owner = assemble_class_constant(class, take_until(words, dot));
    const char *name = take_word(words) + 1;
    *descriptor = take_descriptor(words);
    const Format format = OPCODES[opcode].format;
    const ConstantTag tag = format == FORMAT_FIELD    ? CONSTANT_FIELD
                            : format == FORMAT_METHOD ? CONSTANT_METHOD
                                                      : CONSTANT_INTERFACE_METHOD;
    return pair_constant(class, tag, owner, name_and_type(class, name, *descriptor));
}

static HandleKind handle_kind(uint8_t opcode) {
    static const char *const MNEMONICS[] = {[HANDLE_GET_FIELD] = "getfield",
                                            "getstatic",
                                            "putfield",
                                            "putstatic",
                                            "invokevirtual",
                                            "invokestatic",
                                            "invokespecial",
                                            [HANDLE_INVOKE_INTERFACE] = "invokeinterface"};
    for (unsigned kind = 0; kind < COUNT_OF(MNEMONICS); kind++)
        if (MNEMONICS[kind] && strcmp(MNEMONICS[kind], OPCODES[opcode].mnemonic) == 0)
            return kind;
    ck_abort_msg("no method handle does %s", OPCODES[opcode].mnemonic);
    return HANDLE_GET_FIELD;
}

static uint16_t take_handle(Assembly *class, const char **words) {
    const uint8_t opcode = take_opcode(words);
    const char *rest = *words;
    const HandleKind kind =
        ends_with(take_word(&rest), ".<init>") ? HANDLE_NEW_INVOKE_SPECIAL : handle_kind(opcode);
    const char *descriptor = NULL;
    return pool_constant(class, CONSTANT_METHOD_HANDLE, 3,
                         kind << 16 | take_member(class, words, opcode, &descriptor));
}

static uint16_t take_method_type(Assembly *class, const char **words) {
    return pool_constant(class, CONSTANT_METHOD_TYPE, 2, assemble_utf8(class, take_descriptor(words)));
}

/* The caller puts the bootstrap method's arguments. */
static uint16_t take_dynamic(Assembly *class, const char **words, ConstantTag tag, const char *bootstrap,
                             unsigned argument_count) {
    const char *name = take_word(words);
    const uint16_t typed_name = name_and_type(class, name, take_descriptor(words));
    put(&class->bootstraps.bytes, 2, take_handle(class, &bootstrap));
    put(&class->bootstraps.bytes, 2, argument_count);
    return pair_constant(class, tag, class->bootstraps.count++, typed_name);
}

uint16_t take_lambda(Assembly *class, const char **words) {
    const uint16_t site = take_dynamic(class, words, CONSTANT_INVOKE_DYNAMIC, LAMBDA_BOOTSTRAP, 3);
    const uint16_t type = take_method_type(class, words);
    put(&class->bootstraps.bytes, 2, type);
    put(&class->bootstraps.bytes, 2, take_handle(class, words));
    put(&class->bootstraps.bytes, 2, type);
    return site;
}

static uint16_t take_string(Assembly *class, const char **words) {
    const char *quote = strchr(++*words, '"');
    if (!quote)
        ck_abort_msg("a string is not closed");
    const uint16_t text = assemble_utf8(class, take_until(words, quote));
    ++*words;
    return pool_constant(class, CONSTANT_STRING, 2, text);
}

static uint16_t take_numeric(Assembly *class, const char **words, bool is_two_slots) {
    const unsigned size = is_two_slots ? 8 : 4;
    if (!memchr(*words, '.', strcspn(*words, SEPARATORS)))
        return pool_constant(class, is_two_slots ? CONSTANT_LONG : CONSTANT_INTEGER, size,
                             (uint64_t)take_number(words));
    const union {
        double value;
        uint64_t bits;
    } wide = {strtod(take_word(words), NULL)};
    const union {
        float value;
        uint32_t bits;
    } narrow = {(float)wide.value};
    return pool_constant(class, is_two_slots ? CONSTANT_DOUBLE : CONSTANT_FLOAT, size,
                         is_two_slots ? wide.bits : narrow.bits);
}

uint16_t take_loadable(Assembly *class, const char **words, bool is_two_slots) {
    if (take_if(words, "handle"))
        return take_handle(class, words);
    if (take_if(words, "dynamic"))
        return take_dynamic(class, words, CONSTANT_DYNAMIC, CONSTANT_BOOTSTRAP, 0);
    at_end(words);
    if (**words == '"')
        return take_string(class, words);
    if (**words == '(')
        return take_method_type(class, words);
    return strspn(*words, "-0123456789") ? take_numeric(class, words, is_two_slots)
                                         : take_class(class, words);
}
