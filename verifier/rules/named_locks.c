/* Which locks some declaration names. Plain `verify` checks waiting only on those. */
#include <string.h>

#include "verifier/rules/describe.h"
#include "verifier/rules/rules.h"

void name_as_lock(Checker *checker, const Class *class, const Path *path) {
    const Field *last = path_last_step(path);
    checker->declares_anything = true;
    if (path->root == ROOT_CLASS) {
        class = program_find(checker->program, path->class_name, strlen(path->class_name));
        if (class)
            checker->named_class_objects[class->id] = true;
    } else if (last && !field_is_outer_instance(last)) {
        field_rules(checker, last)->is_lock = true;
    } else if (class && class->super) {
        checker->named_instances[class->id] = true;
    }
}

bool is_named_lock(const Checker *checker, const Values *values, const Path *path) {
    if (path->root == ROOT_CLASS) {
        const Class *class = program_find(checker->program, path->class_name, strlen(path->class_name));
        return class && checker->named_class_objects[class->id];
    }
    if (path->depth && field_rules(checker, path_last_step(path))->is_lock)
        return true;
    const Class *class = class_of_path(checker->program, values, path);
    for (uint32_t i = 0; class && i < class->ancestors.count; i++)
        if (checker->named_instances[class->ancestors.items[i]->id])
            return true;
    return false;
}
