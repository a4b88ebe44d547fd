#include "classfile/pool.h"

#include <string.h>

#include "base/text.h"
#include "classfile/descriptor.h"

enum { SMALLEST_CONSTANT = 3, OFFSET_MASK = (1 << 27) - 1, TAG_MASK = (1 << 5) - 1 };

_Static_assert((long)LARGEST_CLASS_FILE <= (long)OFFSET_MASK, "Constant.offset holds any offset");

static const struct {
    uint8_t size;  /* after the tag; a Utf8's text follows that */
    uint8_t since; /* the major version; 0 for an unknown tag */
} LAYOUTS[UINT8_MAX + 1] = {
    [CONSTANT_UTF8] = {2, OLDEST_MAJOR},           [CONSTANT_INTEGER] = {4, OLDEST_MAJOR},
    [CONSTANT_FLOAT] = {4, OLDEST_MAJOR},          [CONSTANT_LONG] = {8, OLDEST_MAJOR},
    [CONSTANT_DOUBLE] = {8, OLDEST_MAJOR},         [CONSTANT_CLASS] = {2, OLDEST_MAJOR},
    [CONSTANT_STRING] = {2, OLDEST_MAJOR},         [CONSTANT_FIELD] = {4, OLDEST_MAJOR},
    [CONSTANT_METHOD] = {4, OLDEST_MAJOR},         [CONSTANT_INTERFACE_METHOD] = {4, OLDEST_MAJOR},
    [CONSTANT_NAME_AND_TYPE] = {4, OLDEST_MAJOR},  [CONSTANT_METHOD_HANDLE] = {3, MAJOR_JAVA_7},
    [CONSTANT_METHOD_TYPE] = {2, MAJOR_JAVA_7},    [CONSTANT_DYNAMIC] = {4, MAJOR_JAVA_11},
    [CONSTANT_INVOKE_DYNAMIC] = {4, MAJOR_JAVA_7}, [CONSTANT_MODULE] = {2, MAJOR_JAVA_9},
    [CONSTANT_PACKAGE] = {2, MAJOR_JAVA_9},
};

/* Whether eight bytes all lie in 1..127. A zero borrows, which sets its top bit. */
static bool is_plain_word(const uint8_t *bytes) {
    uint64_t word = 0;
    memcpy(&word, bytes, sizeof word);
    return !((word | (word - 0x0101010101010101U)) & 0x8080808080808080U);
}

/* Nearly all text is ASCII. The last word may overlap the one before it. */
static bool is_long_and_plain(const uint8_t *text, size_t length) {
    if (length < sizeof(uint64_t))
        return false;
    const size_t last = length - sizeof(uint64_t);
    for (size_t at = 0; at < last; at += sizeof(uint64_t))
        if (!is_plain_word(text + at))
            return false;
    return is_plain_word(text + last);
}

/* The length of the character at `text`, or 0 if it is not modified UTF-8 (JVMS 4.4.7). */
static size_t character_length(const uint8_t *text, size_t left, bool may_be_overlong) {
    if (text[0] < 0x80)
        return text[0] != 0;
    if (left < 2 || (text[1] & 0xc0) != 0x80)
        return 0;
    if ((text[0] & 0xe0) == 0xc0) {
        const bool is_nul = text[0] == 0xc0 && text[1] == 0x80;
        return text[0] >= 0xc2 || is_nul || may_be_overlong ? 2 : 0;
    }
    if ((text[0] & 0xf0) != 0xe0 || left < 3 || (text[2] & 0xc0) != 0x80)
        return 0;
    return text[0] > 0xe0 || text[1] >= 0xa0 || may_be_overlong ? 3 : 0;
}

bool is_modified_utf8(const uint8_t *text, size_t length) {
    for (size_t at = 0, step = 0; at < length; at += step) {
        step = character_length(text + at, length - at, true);
        if (!step)
            return false;
    }
    return true;
}

static void read_text(Parser *parser, uint16_t length) {
    const uint32_t start = parser->in.at;
    const uint8_t *text = read_bytes(&parser->in, length);
    if (is_long_and_plain(text, length))
        return;
    for (size_t at = 0, step = 0; at < length; at += step) {
        step = character_length(text + at, length - at, parser->file->major < MAJOR_JAVA_1_4);
        if (!step)
            reader_refuse(&parser->in, start + (uint32_t)at, "text is not in modified UTF-8");
    }
}

static _Noreturn void refuse_tag(const Parser *parser, uint32_t offset, unsigned tag) {
    const char *fault = LAYOUTS[tag].since ? "is too new for" : "is unknown in";
    reader_refuse(&parser->in, offset,
                  arena_printf(parser->arena, "constant pool tag %u %s class file version %u", tag, fault,
                               parser->file->major));
}

static Constant read_entry(Parser *parser) {
    const uint32_t offset = parser->in.at;
    const unsigned tag = read_u1(&parser->in);
    if (!LAYOUTS[tag].since || LAYOUTS[tag].since > parser->file->major)
        refuse_tag(parser, offset, tag);
    const uint8_t size = LAYOUTS[tag].size;
    const uint8_t *items = read_bytes(&parser->in, size);
    const Constant constant = {.tag = tag & TAG_MASK,
                               .offset = offset & OFFSET_MASK,
                               .first = tag == CONSTANT_METHOD_HANDLE ? items[0] : u2_at(items),
                               .second = size > 2 ? u2_at(items + size - 2) : 0};
    if (tag == CONSTANT_UTF8)
        read_text(parser, constant.first);
    return constant;
}

static bool field_name_is_valid(const char *name) {
    return *name && !name[strcspn(name, ".;[/")];
}

static bool method_name_is_valid(const char *name) {
    if (*name == '<')
        return strcmp(name, "<init>") == 0 || strcmp(name, "<clinit>") == 0;
    return *name && !name[strcspn(name, ".;[/<>")];
}

static const struct {
    bool (*is_valid)(const char *text);
    const char *cause;
} FORMS[] = {
    [FORM_CLASS_NAME] = {class_name_is_valid, "a class name is ill-formed"},
    [FORM_FIELD_NAME] = {field_name_is_valid, "a field name is ill-formed"},
    [FORM_METHOD_NAME] = {method_name_is_valid, "a method name is ill-formed"},
    [FORM_FIELD_DESCRIPTOR] = {field_descriptor_is_valid, "a field descriptor is ill-formed"},
    [FORM_METHOD_DESCRIPTOR] = {method_descriptor_is_valid, "a method descriptor is ill-formed"},
};

/* A name's marks are the forms that it has passed. */
static Name name_in_form(Parser *parser, Constant *utf8, NameForm form) {
    if (!utf8->name)
        utf8->name = names_intern(parser->names, parser->arena, utf8_bytes(parser->file, utf8), utf8->first);
    if (form != FORM_ANY && !name_has_mark(utf8->name, form)) {
        if (!FORMS[form].is_valid(utf8->name))
            reader_refuse(&parser->in, utf8->offset, FORMS[form].cause);
        name_set_mark(utf8->name, form);
    }
    return utf8->name;
}

Name read_name(Parser *parser, NameForm form) {
    return name_in_form(parser, read_constant(&parser->in, TAG(CONSTANT_UTF8)), form);
}

static Constant *item_of(const Parser *parser, const Constant *constant, uint16_t index, uint32_t tags) {
    return reader_constant(&parser->in, constant->offset, index, tags);
}

static Name name_item(Parser *parser, const Constant *constant, uint16_t index, NameForm form) {
    return name_in_form(parser, item_of(parser, constant, index, TAG(CONSTANT_UTF8)), form);
}

static void link_name_and_type(Parser *parser, Constant *pair) {
    const bool is_method = *name_item(parser, pair, pair->second, FORM_ANY) == '(';
    name_item(parser, pair, pair->first, is_method ? FORM_METHOD_NAME : FORM_FIELD_NAME);
    name_item(parser, pair, pair->second, is_method ? FORM_METHOD_DESCRIPTOR : FORM_FIELD_DESCRIPTOR);
}

static void link_class(Parser *parser, Constant *class) {
    class->name = name_item(parser, class, class->first, FORM_CLASS_NAME);
}

static void link_method_type(Parser *parser, Constant *type) {
    type->name = name_item(parser, type, type->first, FORM_METHOD_DESCRIPTOR);
}

static void link_text(Parser *parser, Constant *constant) {
    item_of(parser, constant, constant->first, TAG(CONSTANT_UTF8));
}

/* The NameAndType may come later in the pool, and be still unchecked. */
static Name member_name(Parser *parser, const Constant *member) {
    const Constant *pair = item_of(parser, member, member->second, TAG(CONSTANT_NAME_AND_TYPE));
    return name_item(parser, pair, pair->first, FORM_ANY);
}

static void link_typed(Parser *parser, Constant *constant) {
    const Constant *pair = item_of(parser, constant, constant->second, TAG(CONSTANT_NAME_AND_TYPE));
    const bool is_value = constant->tag == CONSTANT_FIELD || constant->tag == CONSTANT_DYNAMIC;
    name_item(parser, pair, pair->second, is_value ? FORM_FIELD_DESCRIPTOR : FORM_METHOD_DESCRIPTOR);
    constant->name = name_item(parser, pair, pair->first, FORM_ANY);
}

static void link_member(Parser *parser, Constant *member) {
    item_of(parser, member, member->first, TAG(CONSTANT_CLASS));
    link_typed(parser, member);
}

static uint32_t tags_for_handle(HandleKind kind) {
    if (kind <= HANDLE_PUT_STATIC)
        return TAG(CONSTANT_FIELD);
    if (kind == HANDLE_INVOKE_STATIC || kind == HANDLE_INVOKE_SPECIAL)
        return TAG(CONSTANT_METHOD) | TAG(CONSTANT_INTERFACE_METHOD);
    return TAG(kind == HANDLE_INVOKE_INTERFACE ? CONSTANT_INTERFACE_METHOD : CONSTANT_METHOD);
}

static void link_handle(Parser *parser, Constant *handle) {
    if (handle->first < HANDLE_GET_FIELD || handle->first > HANDLE_INVOKE_INTERFACE)
        reader_refuse(&parser->in, handle->offset, "a method handle is of an unknown kind");
    const Constant *member = item_of(parser, handle, handle->second, tags_for_handle(handle->first));
    if (member->tag != CONSTANT_METHOD)
        return;
    if ((strcmp(member_name(parser, member), "<init>") == 0) != (handle->first == HANDLE_NEW_INVOKE_SPECIAL))
        reader_refuse(&parser->in, handle->offset, "a method handle's kind does not fit its method");
}

/* For each tag whose entries refer to others: what checks those references. */
static void (*const LINKERS[TAG_MASK + 1])(Parser *parser, Constant *constant) = {
    [CONSTANT_CLASS] = link_class,
    [CONSTANT_STRING] = link_text,
    [CONSTANT_FIELD] = link_member,
    [CONSTANT_METHOD] = link_member,
    [CONSTANT_INTERFACE_METHOD] = link_member,
    [CONSTANT_NAME_AND_TYPE] = link_name_and_type,
    [CONSTANT_METHOD_HANDLE] = link_handle,
    [CONSTANT_METHOD_TYPE] = link_method_type,
    [CONSTANT_DYNAMIC] = link_typed,
    [CONSTANT_INVOKE_DYNAMIC] = link_typed,
    [CONSTANT_MODULE] = link_text,
    [CONSTANT_PACKAGE] = link_text,
};

static void read_entries(Parser *parser, Constant *pool, uint16_t count) {
    pool[0] = (Constant){0};
    for (unsigned i = 1; i < count; i++) {
        pool[i] = read_entry(parser);
        if (pool[i].tag != CONSTANT_LONG && pool[i].tag != CONSTANT_DOUBLE)
            continue;
        if (i + 1 == count)
            reader_refuse(&parser->in, pool[i].offset, "a long or double overhangs the constant pool");
        pool[++i] = (Constant){0};
    }
}

typedef struct {
    Spelling spellings[NAMES_IN_A_BATCH];
    size_t count;
} Batch;

/* An index that is wrong is left for the linkers to refuse. A Utf8's `second` says that it is taken care of.
 */
static void add_to_batch(Parser *parser, Batch *batch, uint16_t index) {
    Constant *utf8 = index < parser->file->pool.count ? &parser->file->pool.items[index] : NULL;
    if (!utf8 || utf8->tag != CONSTANT_UTF8 || utf8->second)
        return;
    utf8->second = 1;
    batch->spellings[batch->count++] = (Spelling){utf8_bytes(parser->file, utf8), utf8->first, &utf8->name};
    if (batch->count < NAMES_IN_A_BATCH)
        return;
    names_intern_batch(parser->names, parser->arena, batch->spellings, batch->count);
    batch->count = 0;
}

static void intern_names(Parser *parser) {
    Batch batch;
    batch.count = 0;
    FOR_EACH (constant, parser->file->pool) {
        if (constant->tag == CONSTANT_CLASS || constant->tag == CONSTANT_NAME_AND_TYPE)
            add_to_batch(parser, &batch, constant->first);
        if (constant->tag == CONSTANT_NAME_AND_TYPE)
            add_to_batch(parser, &batch, constant->second);
    }
    names_intern_batch(parser->names, parser->arena, batch.spellings, batch.count);
}

void read_pool(Parser *parser) {
    ClassFile *file = parser->file;
    const uint16_t count = read_u2(&parser->in);
    if (!count)
        reader_refuse(&parser->in, parser->in.at - 2, "the constant pool's count is zero");
    reader_expect(&parser->in, (uint64_t)(count - 1) * SMALLEST_CONSTANT);
    file->pool.items = arena_alloc_raw(parser->arena, count * sizeof(Constant));
    file->pool.count = file->pool.capacity = count;
    read_entries(parser, file->pool.items, count);
    intern_names(parser);
    FOR_EACH (constant, file->pool)
        if (LINKERS[constant->tag])
            LINKERS[constant->tag](parser, constant);
}

void check_bootstrap_indices(const Parser *parser) {
    FOR_EACH (constant, parser->file->pool)
        if (TAG(constant->tag) & (TAG(CONSTANT_DYNAMIC) | TAG(CONSTANT_INVOKE_DYNAMIC)) &&
            constant->first >= parser->file->bootstraps.count)
            reader_refuse(&parser->in, constant->offset, "a bootstrap method is missing");
}
