/* Look-ups in a class that the parser has accepted. */
#include "classfile/classfile.h"

#include <string.h>

#include "base/text.h"
#include "classfile/descriptor.h"

enum { UTF8_HEADER = 3 };

MemberRef classfile_member_ref(const ClassFile *file, uint16_t index) {
    const Constant *pool = file->pool.items;
    const Constant *member = &pool[index];
    const Constant *pair = &pool[member->second];
    const bool is_dynamic = member->tag == CONSTANT_DYNAMIC || member->tag == CONSTANT_INVOKE_DYNAMIC;
    return (MemberRef){is_dynamic ? NULL : pool[member->first].name, member->name, pool[pair->second].name};
}

const char *utf8_bytes(const ClassFile *file, const Constant *utf8) {
    return (const char *)file->bytes + utf8->offset + UTF8_HEADER;
}

const char *utf8_string(Arena *arena, const ClassFile *file, const Constant *utf8) {
    if (utf8->name)
        return utf8->name;
    Text text = {.arena = arena};
    text_add_bytes(&text, utf8_bytes(file, utf8), utf8->first);
    return text_string(&text);
}

unsigned constant_slots(const ClassFile *file, uint16_t index) {
    switch (index < file->pool.count ? file->pool.items[index].tag : CONSTANT_UNUSABLE) {
    case CONSTANT_INTEGER:
    case CONSTANT_FLOAT:
    case CONSTANT_CLASS:
    case CONSTANT_STRING:
    case CONSTANT_METHOD_HANDLE:
    case CONSTANT_METHOD_TYPE:
        return 1;
    case CONSTANT_LONG:
    case CONSTANT_DOUBLE:
        return 2;
    case CONSTANT_DYNAMIC:
        return type_slots(classfile_member_ref(file, index).descriptor);
    default:
        return 0;
    }
}

const Attribute *attribute_named(const Attributes *attributes, const char *name) {
    FOR_EACH (attribute, *attributes)
        if (strcmp(attribute->name, name) == 0)
            return attribute;
    return NULL;
}
