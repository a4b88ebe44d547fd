/* The input is one byte that picks a field, a method or their class, and then the contents of our attribute
 * on it. A class that can be read must be one that can be stamped again, and stamping must settle. */
#include "annotations/stamping.h"
#include "classfile/class_writer.h"
#include "tests/fuzz/target.h"

/* class T { Object f; Object m(Object a, int[] b) { new T; new int[0]; return (T) a; } } */
static const char HOST[] = "\xca\xfe\xba\xbe\0\0\0\x31\0\x0a"
                           "\1\0\1T\7\0\1\1\0\x10java/lang/Object\7\0\3"
                           "\1\0\1f\1\0\x12Ljava/lang/Object;"
                           "\1\0\1m\1\0\x28(Ljava/lang/Object;[I)Ljava/lang/Object;\1\0\4Code"
                           "\0\x20\0\2\0\4\0\0"                 /* access, this, super, no interface */
                           "\0\1\0\0\0\5\0\6\0\0"               /* the field */
                           "\0\1\0\0\0\7\0\x08\0\1"             /* the method */
                           "\0\x09\0\0\0\x17\0\3\0\3\0\0\0\x0b" /* its Code */
                           "\xbb\0\2\3\xbc\x0a\x2b\xc0\0\2\xb0\0\0\0\0"
                           "\0\0";

static const ClassFile *parsed(Bench *bench, Bytes bytes) {
    Malformed why;
    const ClassFile *file =
        classfile_parse(bench->arena, bench->names, "T.class", bytes.bytes, bytes.size, &why);
    REQUIRE(file);
    return file;
}

static const ClassFile *host_with(Bench *bench, Bytes input) {
    const ClassFile *host = parsed(bench, (Bytes){(const uint8_t *)HOST, sizeof HOST - 1});
    const MemberInfo *const holders[] = {host->fields.items, host->methods.items, NULL};
    NewAttribute attribute = {holders[*input.bytes % COUNT_OF(holders)], {input.bytes + 1, input.size - 1}};
    Bytes bytes;
    REQUIRE(
        !class_with_attributes(bench->arena, host, STAMP_NAME, &(NewAttributes){&attribute, 1, 1}, &bytes));
    return parsed(bench, bytes);
}

static Bytes stamped(Bench *bench, const ClassFile *file) {
    StampedClass result;
    REQUIRE(!stamp_class(bench->arena, bench->names, file, &(SpecList){0}, &result));
    return result.bytes;
}

void fuzz(Bench *bench, Bytes input) {
    if (!input.size)
        return;
    const ClassFile *file = host_with(bench, input);
    Annotated annotated;
    Malformed why;
    if (!declarations_read(bench->arena, bench->names, file, &annotated, &why)) {
        REQUIRE(why.offset <= file->size && *why.cause);
        return;
    }
    (void)stamped_spec(bench->arena, bench->names, file);
    const Bytes once = stamped(bench, file);
    REQUIRE(bytes_equal(once, stamped(bench, parsed(bench, once))));
}
