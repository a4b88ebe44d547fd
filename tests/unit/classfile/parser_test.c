/* What the parser reads from a class, what it refuses, and the oddities that it accepts as the JVM does. */
#include <string.h>

#include "tests/unit/classfile/samples.h"

static const Constant *first_with_tag(const ClassFile *file, ConstantTag tag) {
    FOR_EACH (constant, file->pool)
        if (constant->tag == tag)
            return constant;
    ck_abort_msg("no constant has tag %d", tag);
    return NULL;
}

static MemberRef first_ref(const ClassFile *file, ConstantTag tag) {
    return classfile_member_ref(file, (uint16_t)(first_with_tag(file, tag) - file->pool.items));
}

START_TEST(the_class_and_its_members_are_read) {
    const ClassFile *file = assembled_class(rich_class());
    ck_assert_ptr_eq(file->name, names_intern_string(fixture.names, fixture.arena, "shop/Cart"));
    ck_assert_str_eq(file->super_name, "shop/Basket");
    ck_assert_str_eq(file->interfaces.items[0], "java/lang/Runnable");
    ck_assert_uint_eq(file->fields.count, 2);
    ck_assert_str_eq(file->fields.items[0].name, "total");
    ck_assert_ptr_nonnull(attribute_named(&file->fields.items[0].attributes, "RuntimeInvisibleAnnotations"));
    ck_assert_uint_eq(file->fields.items[1].access, ACC_FINAL | ACC_SYNTHETIC);
    ck_assert_uint_eq(file->methods.items[0].code.max_locals, 302);
    ck_assert_uint_eq(file->methods.items[0].code.handler_count, 2);
    ck_assert_uint_eq(file->methods.items[1].code.length, 0);
}
END_TEST

START_TEST(the_class_attributes_are_read) {
    const ClassFile *file = assembled_class(rich_class());
    ck_assert_str_eq(file->source_file, "Cart.java");
    ck_assert_str_eq(file->nest_host, "shop/Shop");
    ck_assert_str_eq(file->enclosing_class, "shop/Shop");
    ck_assert_str_eq(file->nest_members.items[1], "shop/Shop$1");
    const InnerClass *inner = file->inner_classes.items;
    ck_assert_str_eq(inner[0].outer, "shop/Shop");
    ck_assert_str_eq(inner[0].simple_name, "Item");
    ck_assert(!inner[1].outer && !inner[1].simple_name);
}
END_TEST

START_TEST(references_lead_to_their_members) {
    const ClassFile *file = assembled_class(rich_class());
    ck_assert_str_eq(first_ref(file, CONSTANT_FIELD).owner, "shop/Cart");
    ck_assert_str_eq(first_ref(file, CONSTANT_FIELD).descriptor, "J");
    ck_assert_ptr_null(first_ref(file, CONSTANT_INVOKE_DYNAMIC).owner);
    ck_assert_uint_eq(file->bootstraps.count, 2);
    const Bootstrap *lambda = &file->bootstraps.items[first_with_tag(file, CONSTANT_INVOKE_DYNAMIC)->first];
    const Constant *target = &file->pool.items[lambda->arguments.items[1]];
    ck_assert_uint_eq(target->first, HANDLE_INVOKE_STATIC);
    ck_assert_str_eq(classfile_member_ref(file, target->second).name, "body");
}
END_TEST

START_TEST(lines_and_names_come_from_the_debug_tables) {
    const ClassFile *file = assembled_class(rich_class());
    const MemberInfo *add = &file->methods.items[0];
    const MemberInfo *weigh = &file->methods.items[1];
    ck_assert_uint_eq(method_first_line(file, add), 10);
    ck_assert_uint_eq(method_line_at(file, add, 21), 10);
    ck_assert_uint_eq(method_line_at(file, add, 22), 12);
    ck_assert_uint_eq(method_line_at(file, add, add->code.length - 1), 11);
    ck_assert_uint_eq(method_first_line(file, weigh), 0);
    ck_assert_pstr_eq(method_local_name(fixture.arena, file, add, 1, 5), "price");
    ck_assert_pstr_eq(method_local_name(fixture.arena, file, add, 1, add->code.length), NULL);
    ck_assert_pstr_eq(method_parameter_name(fixture.arena, file, add, 1), "label");
    ck_assert_pstr_eq(method_parameter_name(fixture.arena, file, add, 2), NULL);
    ck_assert_pstr_eq(method_parameter_name(fixture.arena, file, weigh, 0), NULL);
    ck_assert_pstr_eq(method_parameter_name(fixture.arena, file, weigh, 1), "unit");
}
END_TEST

START_TEST(a_damaged_debug_table_reads_as_absent) {
    size_t size = 0;
    uint8_t *bytes = assembled_bytes(class_with_body("line 7; return"), &size);
    const ClassFile *file =
        classfile_parse(fixture.arena, fixture.names, "T.class", bytes, size, &(Malformed){0});
    const MemberInfo *method = file->methods.items;
    ck_assert_uint_eq(method_line_at(file, method, 0), 7);
    bytes[method->code.attributes.items[0].offset] = 0x7f;
    ck_assert_uint_eq(method_line_at(file, method, 0), 0);
}
END_TEST

START_TEST(versions_start_at_45_and_have_no_end) {
    Assembly *class = class_with_body("return");
    for (unsigned major = OLDEST_MAJOR; major <= NEWEST_KNOWN_MAJOR + 1; major++) {
        assemble_version(class, (uint16_t)major);
        ck_assert_uint_eq(assembled_class(class)->major, major);
    }
    assemble_version(class, OLDEST_MAJOR - 1);
    ck_assert_uint_eq(refusal_of(class).offset, 6);
}
END_TEST

START_TEST(a_constant_needs_its_version) {
    Assembly *class = class_with_body("ldc ()V; return");
    assemble_version(class, 50);
    ck_assert_str_eq(refusal_of(class).cause, "constant pool tag 16 is too new for class file version 50");
}
END_TEST

START_TEST(an_attribute_newer_than_the_class_is_ignored) {
    Assembly *class = plain_class();
    ADD_ITEMS(class, "NestHost", 999);
    ck_assert_ptr_null(assembled_class(class)->nest_host);
    assemble_version(class, 55);
    ck_assert_str_eq(refusal_of(class).cause, "a constant pool index is out of range");
}
END_TEST

START_TEST(only_an_old_class_may_pad_its_inner_classes) {
    Assembly *class = plain_class();
    ADD_ITEMS(class, "InnerClasses", 0, 0);
    ck_assert_str_eq(refusal_of(class).cause, "an attribute is longer than its contents");
    assemble_version(class, 48);
    ck_assert_uint_eq(assembled_class(class)->inner_classes.count, 0);
}
END_TEST

START_TEST(an_old_class_initialiser_is_static_whatever_it_says) {
    Assembly *class = plain_class();
    assemble_method(class, ACC_SYNCHRONIZED | ACC_NATIVE, "<clinit>", "()V", "locals 0; return");
    ck_assert_uint_eq(assembled_class(class)->methods.items[0].access, ACC_STATIC);
    assemble_version(class, 51);
    ck_assert_str_eq(refusal_of(class).cause, "<clinit> is not static");
}
END_TEST

static const struct {
    uint16_t access;
    const char *name, *descriptor, *body, *cause;
} BAD_METHODS[] = {
    {ACC_ABSTRACT, "m", "()V", "return", "an abstract or native method has code"},
    {ACC_NATIVE, "m", "()V", "return", "an abstract or native method has code"},
    {0, "m", "()V", NULL, "a method that is neither abstract nor native has no code"},
    {0, "m", "()V", "", "a method's code is empty or longer than 65535 bytes"},
    {0, "m", "(J)V", "locals 2; return", "a method's arguments need more slots than max_locals"},
    {0, "m", "I", "return", "a method descriptor is ill-formed"},
    {0, "a.b", "()V", "return", "a method name is ill-formed"},
    {0, "<m>", "()V", "return", "a method name is ill-formed"},
    {ACC_STATIC, "<init>", "()V", "return", "<init> is static"},
    {0, "<init>", "()I", "return", "an initialiser returns a value"},
    {0, "m", "()V", "getstatic T.f ()V", "a field descriptor is ill-formed"},
    {0, "m", "()V", "invokestatic T.f I", "a method descriptor is ill-formed"},
    {0, "m", "()V", "new a.b", "a class name is ill-formed"},
    {0, "m", "()V", "getstatic T.a/b I", "a field name is ill-formed"},
};

START_TEST(a_bad_method_is_refused) {
    Assembly *class = plain_class();
    assemble_method(class, BAD_METHODS[_i].access, BAD_METHODS[_i].name, BAD_METHODS[_i].descriptor,
                    BAD_METHODS[_i].body);
    ck_assert_str_eq(refusal_of(class).cause, BAD_METHODS[_i].cause);
}
END_TEST

START_TEST(a_method_has_one_body) {
    Assembly *class = class_with_body("return");
    assemble_attribute(class, "Code", NULL, 0);
    ck_assert_str_eq(refusal_of(class).cause, "there is a second Code attribute");
}
END_TEST

START_TEST(members_must_differ_in_name_or_descriptor) {
    Assembly *class = class_with_body("return");
    for (int i = 0; i < 500; i++)
        assemble_field(class, 0, arena_printf(fixture.arena, "f%d", i / 2), i % 2 ? "I" : "J");
    const uint32_t last = assembled_class(class)->fields.items[499].offset;
    assemble_field(class, ACC_STATIC, "f100", "I");
    ck_assert_str_eq(refusal_of(class).cause, "a field is declared twice");
    ck_assert_uint_eq(refusal_of(class).offset, last + 8);

    class = class_with_body("return");
    assemble_method(class, ACC_NATIVE, "m", "()V", NULL);
    ck_assert_str_eq(refusal_of(class).cause, "a method is declared twice");
}
END_TEST

START_TEST(only_object_lacks_a_superclass) {
    ck_assert_ptr_null(assembled_class(assemble_class("java/lang/Object", NULL))->super_name);
    ck_assert_str_eq(refusal_of(assemble_class("T", NULL)).cause, "the class has no superclass");
    ck_assert_str_eq(refusal_of(assemble_class("T", "[I")).cause,
                     "an array type stands where a class is needed");
}
END_TEST

START_TEST(trailing_bytes_are_refused) {
    size_t size = 0;
    const uint8_t *bytes = assembled_bytes(plain_class(), &size);
    const Malformed why =
        refusal_of_bytes(memcpy(arena_alloc(fixture.arena, size + 1, 1), bytes, size), size + 1);
    ck_assert_str_eq(why.cause, "bytes follow the end of the class");
    ck_assert_uint_eq(why.offset, size);
}
END_TEST

static const struct {
    const char *text;
    uint16_t major;
    bool is_valid;
} TEXTS[] = {
    {"\xc0\x80", 52, true},      {"\xed\xa0\xbd\xed\xb8\x80", 52, true},
    {"\xc1\x81", 47, true},      {"\xc1\x81", 48, false},
    {"\xe0\x81\x81", 48, false}, {"\xf0\x9f\x98\x80", 52, false},
    {"\x80", 52, false},         {"\xc3", 52, false},
    {"\xe2\x82", 52, false},     {"\xc3z", 52, false},
};

START_TEST(text_is_modified_utf8) {
    for (int padding = 0; padding < 18; padding++) {
        Assembly *class = plain_class();
        assemble_version(class, TEXTS[_i].major);
        const char *text = arena_printf(fixture.arena, "%*s%s", padding, "", TEXTS[_i].text);
        const uint16_t index = assemble_utf8(class, text);
        const ClassFile *file = TEXTS[_i].is_valid ? assembled_class(class) : NULL;
        if (file)
            ck_assert_str_eq(utf8_string(fixture.arena, file, &file->pool.items[index]), text);
        else
            ck_assert_str_eq(refusal_of(class).cause, "text is not in modified UTF-8");
    }
}
END_TEST

START_TEST(text_holds_no_zero_byte) {
    static const char TEXT[] = "seventeen letters";
    Assembly *class = plain_class();
    const uint16_t index = assemble_utf8(class, TEXT);
    const uint32_t start = assembled_class(class)->pool.items[index].offset + 3U;
    for (uint32_t at = start; at < start + strlen(TEXT); at++) {
        size_t size = 0;
        uint8_t *bytes = assembled_bytes(class, &size);
        bytes[at] = 0;
        ck_assert_uint_eq(refusal_of_bytes(bytes, size).offset, at);
    }
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("parser");
    TCase *tests = fixture_case(suite, "parser");
    tcase_add_test(tests, the_class_and_its_members_are_read);
    tcase_add_test(tests, the_class_attributes_are_read);
    tcase_add_test(tests, references_lead_to_their_members);
    tcase_add_test(tests, lines_and_names_come_from_the_debug_tables);
    tcase_add_test(tests, a_damaged_debug_table_reads_as_absent);
    tcase_add_test(tests, versions_start_at_45_and_have_no_end);
    tcase_add_test(tests, a_constant_needs_its_version);
    tcase_add_test(tests, an_attribute_newer_than_the_class_is_ignored);
    tcase_add_test(tests, only_an_old_class_may_pad_its_inner_classes);
    tcase_add_test(tests, an_old_class_initialiser_is_static_whatever_it_says);
    tcase_add_loop_test(tests, a_bad_method_is_refused, 0, COUNT_OF(BAD_METHODS));
    tcase_add_test(tests, a_method_has_one_body);
    tcase_add_test(tests, members_must_differ_in_name_or_descriptor);
    tcase_add_test(tests, only_object_lacks_a_superclass);
    tcase_add_test(tests, trailing_bytes_are_refused);
    tcase_add_loop_test(tests, text_is_modified_utf8, 0, COUNT_OF(TEXTS));
    tcase_add_test(tests, text_holds_no_zero_byte);
    return suite;
}
