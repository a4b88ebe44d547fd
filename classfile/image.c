#include "classfile/image.h"

void load_bytes(Workers *workers, Names *names, const char *name, const uint8_t *bytes, size_t size,
                Loaded *loaded) {
    Malformed why = {0};
    const ClassFile *class = classfile_parse(workers->home, names, name, bytes, size, &why);
    if (class)
        VEC_PUSH(workers->home, &loaded->classes, class);
    else
        VEC_PUSH(workers->home, &loaded->problems,
                 (LoadProblem){LOAD_MALFORMED, name, why.cause, why.offset});
}
