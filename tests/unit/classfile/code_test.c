/* The opcode table, the decoder and listings. */
#include "classfile/code.h"

#include <string.h>

#include "tests/unit/classfile/samples.h"

static Code decoded(const ClassFile *file) {
    Code code;
    Malformed why = {0};
    ck_assert_msg(code_decode(fixture.arena, file, file->methods.items, &code, &why), "%s", why.cause);
    return code;
}

static const char *listing(Assembly *class) {
    const ClassFile *file = assembled_class(class);
    const Code code = decoded(file);
    Text text = {.arena = fixture.arena};
    for (uint32_t i = 0; i < code.instructions.count; i++)
        text_printf(&text, "%s%s", i ? "; " : "", instruction_text(fixture.arena, file, &code, i));
    return text_string(&text);
}

static const char *const OPERANDS[] = {
    [FORMAT_NONE] = "",
    [FORMAT_BYTE] = "1",
    [FORMAT_SHORT] = "1",
    [FORMAT_IMPLIED_LOCAL] = "",
    [FORMAT_LOCAL] = "1",
    [FORMAT_INCREMENT] = "1 1",
    [FORMAT_JUMP] = "end",
    [FORMAT_FAR_JUMP] = "end",
    [FORMAT_TABLE_SWITCH] = "0 end default end",
    [FORMAT_LOOKUP_SWITCH] = "default end",
    [FORMAT_NEAR_CONSTANT] = "1",
    [FORMAT_CONSTANT] = "1",
    [FORMAT_FIELD] = "T.f I",
    [FORMAT_METHOD] = "T.m ()V",
    [FORMAT_INTERFACE_METHOD] = "T.m ()V",
    [FORMAT_CALL_SITE] = "run ()LR; ()V invokestatic T.m ()V",
    [FORMAT_CLASS] = "T",
    [FORMAT_PRIMITIVE_TYPE] = "I",
    [FORMAT_CLASS_AND_DIMENSIONS] = "[[I 2",
};

START_TEST(every_opcode_is_decoded) {
    enum { LAST_OPCODE = 201 };
    for (unsigned byte = 0; byte < COUNT_OF(OPCODES); byte++) {
        const Opcode *opcode = &OPCODES[byte];
        ck_assert_int_eq(opcode->mnemonic != NULL, byte <= LAST_OPCODE);
        if (opcode->action == ACTION_INVALID)
            continue;
        const char *body =
            arena_printf(fixture.arena, "%s %s; end: return", opcode->mnemonic, OPERANDS[opcode->format]);
        const Code code = decoded(assembled_class(class_with_body(body)));
        ck_assert_uint_eq(code.instructions.count, 2);
        ck_assert_uint_eq(code.instructions.items[0].opcode, byte);
        ck_assert_int_eq(code.has_subroutines, opcode->action == ACTION_JSR || opcode->action == ACTION_RET);
    }
}
END_TEST

START_TEST(a_shuffle_pushes_only_what_it_popped) {
    for (const Opcode *opcode = OPCODES; opcode->mnemonic; opcode++) {
        ck_assert_int_eq(opcode->shuffle != NULL, opcode->action == ACTION_SHUFFLE);
        if (!opcode->shuffle)
            continue;
        ck_assert_uint_eq(strlen(opcode->shuffle), opcode->pushes);
        for (const char *slot = opcode->shuffle; *slot; slot++)
            ck_assert(*slot >= '0' && *slot < '0' + opcode->pops);
    }
}
END_TEST

static const struct {
    const char *body;
    int32_t operand;
    uint8_t dimensions;
} FIRST_INSTRUCTIONS[] = {
    {"iconst_m1", -1, 0},       {"lconst_1", 1, 0},
    {"bipush -128", -128, 0},   {"sipush -300", -300, 0},
    {"astore_3", 3, 0},         {"aload 200", 200, 0},
    {"wide aload 1", 1, 0},     {"dload 65533", 65533, 0},
    {"iinc 7 -1000", 7, 0},     {"goto end; sipush 1; end: return", 2, 0},
    {"self: jsr_w self", 0, 0}, {"newarray J", 11, 1},
    {"anewarray T", 2, 1},      {"new T", 2, 0},
};

START_TEST(operands_are_decoded) {
    const Code code = decoded(assembled_class(class_with_body(FIRST_INSTRUCTIONS[_i].body)));
    ck_assert_int_eq(code.instructions.items[0].operand, FIRST_INSTRUCTIONS[_i].operand);
    ck_assert_uint_eq(code.instructions.items[0].dimensions, FIRST_INSTRUCTIONS[_i].dimensions);
}
END_TEST

START_TEST(switches_are_decoded_at_every_alignment) {
    const char *body = arena_printf(
        fixture.arena, "%.*s a: tableswitch 5 b a default c; b: lookupswitch -9 c default a; c: return",
        4 * _i, "nop;nop;nop;");
    const Code code = decoded(assembled_class(class_with_body(body)));
    const uint32_t a = (uint32_t)_i;
    ck_assert_int_eq(code.instructions.items[a + 1].operand, 1);
    ck_assert(code.switches.items[0].count == 3 && code.switches.items[1].count == 2);
    const uint32_t *table = code.switches.items[0].items;
    const uint32_t *lookup = code.switches.items[1].items;
    ck_assert(table[0] == a + 2 && table[1] == a + 1 && table[2] == a);
    ck_assert(lookup[0] == a && lookup[1] == a + 2);
}
END_TEST

START_TEST(handlers_keep_their_order_and_may_reach_the_end) {
    const Code code = decoded(assembled_class(
        class_with_body("a: sipush 1; b: pop; c: return; d: catch b d a any; catch a b c x/Oops")));
    const Handler *handlers = code.handlers.items;
    ck_assert_uint_eq(code.handlers.count, 2);
    ck_assert(handlers[0].start == 1 && handlers[0].end == 3 && handlers[0].target == 0 && !handlers[0].type);
    ck_assert(handlers[1].start == 0 && handlers[1].end == 1 && handlers[1].target == 2);
    ck_assert_str_eq(handlers[1].type, "x/Oops");
}
END_TEST

#define FOUR_BYTES(high, low) "byte " #high "; byte " #high "; byte " #high "; byte " #low ";"

/* Each fault is at pc 3, after a sipush. */
static const struct {
    const char *body, *cause;
} BAD_CODE[] = {
    {"byte 202", "an opcode is unknown"},
    {"byte 196; nop", "wide stands before an instruction that has no wide form"},
    {"goto end; end:", "a jump leaves the method's code"},
    {"byte 167; byte 255; byte 252", "a jump leaves the method's code"},
    {"byte 200;" FOUR_BYTES(127, 255), "a jump leaves the method's code"},
    {"byte 167; byte 255; byte 254", "a jump lands inside an instruction"},
    {"byte 171;" FOUR_BYTES(0, 1) FOUR_BYTES(0, 0), "a jump lands inside an instruction"},
    {"byte 171;" FOUR_BYTES(0, 0) FOUR_BYTES(255, 255), "a lookupswitch has a negative count"},
    {"a: tableswitch 1 default a", "a tableswitch has an empty range"},
    {"aload_1; locals 1", "an instruction uses a local beyond max_locals"},
    {"lstore 300; locals 301", "an instruction uses a local beyond max_locals"},
    {"iinc 0 1; locals 0", "an instruction uses a local beyond max_locals"},
    {"byte 18; byte 1", "an instruction loads a constant that it cannot load"},
    {"byte 20; byte 0; byte 2", "an instruction loads a constant that it cannot load"},
    {"ldc dynamic MAX_VALUE J", "an instruction loads a constant that it cannot load"},
    {"byte 180; byte 0; byte 2", "a constant pool index refers to the wrong kind of constant"},
    {"byte 187; byte 9; byte 9", "a constant pool index is out of range"},
    {"invokevirtual T.<init> ()V", "an initialiser is called as an ordinary method"},
    {"invokespecial T.<clinit> ()V", "an initialiser is called as an ordinary method"},
    {"new [I", "new names an array type"},
    {"multianewarray [I 2", "multianewarray's dimensions do not fit its type"},
    {"multianewarray [I 0", "multianewarray's dimensions do not fit its type"},
    {"byte 188; byte 3", "newarray names an unknown element type"},
    {"a: jsr a; ldc ()V", "jsr and ret are not allowed from class file version 51 on"},
};

static Malformed refusal_of_code(const ClassFile *file) {
    Malformed why = {0};
    ck_assert(!code_decode(fixture.arena, file, file->methods.items, &(Code){0}, &why));
    return why;
}

START_TEST(bad_code_is_refused_at_its_instruction) {
    const ClassFile *file =
        assembled_class(class_with_body(arena_printf(fixture.arena, "sipush 0; %s", BAD_CODE[_i].body)));
    ck_assert_str_eq(refusal_of_code(file).cause, BAD_CODE[_i].cause);
    ck_assert_uint_eq(refusal_of_code(file).offset, file->methods.items[0].code.offset + 3);
}
END_TEST

static const char *cause_for(const char *body) {
    return refusal_of_code(assembled_class(class_with_body(body))).cause;
}

START_TEST(an_instruction_cannot_overhang_the_code) {
    ck_assert_str_eq(cause_for("byte 17; byte 0"), "the code ends inside an instruction");
    ck_assert_str_eq(
        cause_for("nop; nop; nop; byte 170;" FOUR_BYTES(0, 0) FOUR_BYTES(128, 0) FOUR_BYTES(127, 0)),
        "the code ends inside an instruction");
}
END_TEST

START_TEST(a_bad_handler_is_refused) {
    ck_assert_str_eq(cause_for("a: return; catch a a a any"), "an exception handler covers no code");
    ck_assert_str_eq(cause_for("a: return; b: catch a b b any"),
                     "an exception handler's bounds do not meet instructions");
    ck_assert_str_eq(cause_for("a: byte 16; b: nop; catch a b a any"),
                     "an exception handler's bounds do not meet instructions");
}
END_TEST

START_TEST(a_listing_shows_every_kind_of_operand) {
    ck_assert_str_eq(
        listing(rich_class()),
        "aload_0; getfield Cart.total; lstore 300; iinc 4; iinc 4; bipush -3; sipush 999; ldc 7; "
        "ldc 0.5f; ldc \"caf\\u00e9 \\u20ac\"; ldc_w int[].class; ldc2_w -1L; ldc2_w 2.5d; ldc (I)V; "
        "ldc System.out; ldc2_w MAX_VALUE; tableswitch 0, 44, default 126; "
        "lookupswitch 0, 126, default 44; newarray int; anewarray Cart; multianewarray int[][]; "
        "ifnull 126; goto_w 0; invokespecial Object.<init>; invokeinterface List.get; "
        "invokedynamic run; return");
}
END_TEST

START_TEST(a_listing_escapes_and_shortens_strings) {
    ck_assert_str_eq(listing(class_with_body("ldc \"\033[2J\\\"")), "ldc \"\\u001b[2J\\\\\"");
    ck_assert_str_eq(listing(class_with_body("ldc \"0123456789012345678901234567890123\"")),
                     "ldc \"01234567890123456789012345678901\"...");
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("code");
    TCase *tests = fixture_case(suite, "code");
    tcase_add_test(tests, every_opcode_is_decoded);
    tcase_add_test(tests, a_shuffle_pushes_only_what_it_popped);
    tcase_add_loop_test(tests, operands_are_decoded, 0, COUNT_OF(FIRST_INSTRUCTIONS));
    tcase_add_loop_test(tests, switches_are_decoded_at_every_alignment, 0, 4);
    tcase_add_test(tests, handlers_keep_their_order_and_may_reach_the_end);
    tcase_add_loop_test(tests, bad_code_is_refused_at_its_instruction, 0, COUNT_OF(BAD_CODE));
    tcase_add_test(tests, an_instruction_cannot_overhang_the_code);
    tcase_add_test(tests, a_bad_handler_is_refused);
    tcase_add_test(tests, a_listing_shows_every_kind_of_operand);
    tcase_add_test(tests, a_listing_escapes_and_shortens_strings);
    return suite;
}
