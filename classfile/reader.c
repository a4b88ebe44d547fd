#include "classfile/reader.h"

Reader reader_of_attribute(const ClassFile *file, const Attribute *attribute, Refusal *refusal) {
    return (Reader){file, attribute->offset, attribute->offset + attribute->length,
                    "an attribute is too short for its contents", refusal};
}

_Noreturn void reader_refuse(const Reader *reader, uint32_t offset, const char *cause) {
    *reader->refusal->why = (Malformed){offset, cause};
    longjmp(reader->refusal->exit, 1);
}

void reader_finish(const Reader *reader) {
    if (reader->at != reader->end)
        reader_refuse(reader, reader->at, "an attribute is longer than its contents");
}
