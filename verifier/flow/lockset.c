#include "verifier/flow/lockset.h"

Lock lock_named(Path path, LockMode mode) {
    if (mode != MODE_MONITOR) {
        mode = path.view == VIEW_READ ? MODE_READ : mode;
        path.view = VIEW_NONE;
    }
    return (Lock){path, mode};
}

Lock method_monitor(const Method *method) {
    const Path class_object = {.root = ROOT_CLASS, .class_name = method->owner->name};
    return (Lock){method_is_static(method) ? class_object : path_of_operand(0), MODE_MONITOR};
}

bool lock_equal(const Lock *left, const Lock *right) {
    return left->mode == right->mode && path_equal(&left->path, &right->path);
}

bool lock_covers(const Lock *held, const Lock *wanted) {
    const bool shared_will_do = wanted->mode == MODE_READ || wanted->mode == MODE_EITHER;
    return (held->mode == wanted->mode || (shared_will_do && held->mode != MODE_MONITOR)) &&
           path_same_object(&held->path, &wanted->path);
}

bool locks_may_alias(Scope scope, const Lock *left, const Lock *right) {
    return (left->mode == MODE_MONITOR) == (right->mode == MODE_MONITOR) &&
           paths_may_alias(scope, &left->path, &right->path);
}

const Hold *lockset_find(const LockSet *set, const Lock *wanted) {
    FOR_EACH (hold, *set)
        if (hold_is_certain(hold) && lock_covers(&hold->lock, wanted))
            return hold;
    return NULL;
}

bool lockset_may_have_released(Scope scope, const LockSet *set, const Lock *lock) {
    FOR_EACH (hold, *set)
        if (hold->state == HOLD_RELEASED && locks_may_alias(scope, &hold->lock, lock))
            return true;
    return false;
}
