#include "tests/unit/classfile/samples.h"

Assembly *plain_class(void) {
    return assemble_class("T", "java/lang/Object");
}

Assembly *class_with_body(const char *body) {
    Assembly *class = plain_class();
    assemble_method(class, ACC_STATIC, "m", "()V", body);
    return class;
}

void add_items(Assembly *class, const char *name, const uint16_t *items, size_t count) {
    uint8_t *bytes = ARENA_ARRAY(fixture.arena, uint8_t, 2 * count);
    for (size_t i = 0; i < count; i++) {
        bytes[2 * i] = (uint8_t)(items[i] >> 8);
        bytes[2 * i + 1] = (uint8_t)items[i];
    }
    assemble_attribute(class, name, bytes, 2 * count);
}

static void add_class_attributes(Assembly *class) {
    const uint16_t shop = assemble_class_constant(class, "shop/Shop");
    const uint16_t item = assemble_class_constant(class, "shop/Shop$Item");
    const uint16_t anonymous = assemble_class_constant(class, "shop/Shop$1");
    const uint16_t simple_name = assemble_utf8(class, "Item");
    ADD_ITEMS(class, "InnerClasses", 2, item, shop, simple_name, ACC_STATIC, anonymous, 0, 0, 0);
    ADD_ITEMS(class, "EnclosingMethod", shop, 0);
    ADD_ITEMS(class, "NestHost", shop);
    ADD_ITEMS(class, "NestMembers", 2, item, anonymous);
}

static const char RICH_BODY[] =
    "line 10; local 0 this Lshop/Cart; local 1 price J; local 3 label Ljava/lang/String;"
    "from: aload_0; getfield shop/Cart.total J; lstore 300; wide iinc 4 -2; iinc 4 1; bipush -3; sipush 999;"
    "line 12; ldc 7; ldc 0.5; ldc \"caf\xc3\xa9 \xe2\x82\xac\"; ldc_w [I; ldc2_w -1; ldc2_w 2.5; ldc (I)V;"
    "ldc handle getstatic java/lang/System.out Ljava/io/PrintStream; ldc2_w dynamic MAX_VALUE J;"
    "until: tableswitch -1 from until default last; lookupswitch 3 from 70000 last default until;"
    "line 11; newarray I; anewarray shop/Cart; multianewarray [[I 2; ifnull last; goto_w from;"
    "invokespecial java/lang/Object.<init> ()V; invokeinterface java/util/List.get (I)Ljava/lang/Object;"
    "invokedynamic run ()Ljava/lang/Runnable; ()V invokestatic shop/Cart.body ()V;"
    "last: return; catch from until last java/io/IOException; catch from last last any";

Assembly *rich_class(void) {
    Assembly *class = assemble_class("shop/Cart", "shop/Basket");
    assemble_interface(class, "java/lang/Runnable");
    add_class_attributes(class);
    assemble_field(class, ACC_PRIVATE, "total", "J");
    assemble_annotation(class, "Lsafejvml/GuardedBy;", "this");
    assemble_field(class, ACC_FINAL, "this$0", "Lshop/Shop;");
    assemble_attribute(class, "Synthetic", NULL, 0);
    assemble_method(class, ACC_PUBLIC, "add", "(JLjava/lang/String;)V", RICH_BODY);
    assemble_method(class, ACC_NATIVE, "weigh", "(II)I", NULL);
    const uint8_t unit = (uint8_t)assemble_utf8(class, "unit");
    const uint8_t parameters[] = {2, 0, 0, 0, 0, 0, unit, 0, 0};
    assemble_attribute(class, "MethodParameters", parameters, sizeof parameters);
    return class;
}

Malformed refusal_of_bytes(const uint8_t *bytes, size_t size) {
    Malformed why = {0};
    ck_assert_ptr_null(classfile_parse(fixture.arena, fixture.names, "T.class", bytes, size, &why));
    return why;
}

Malformed refusal_of(Assembly *class) {
    size_t size = 0;
    const uint8_t *bytes = assembled_bytes(class, &size);
    return refusal_of_bytes(bytes, size);
}
