/* The declarations of a resource: its lock, its data and its instances. */
#include "tests/soundness/generator/guards.h"
#include "tests/soundness/generator/parts.h"

const char *lock_of(const Resource *resource, const char *holder) {
    Generator *generator = resource->class->generator;
    if (resource->lock == LOCK_THIS)
        return holder;
    if (has_static_lock(resource))
        return spell(generator, "%s.%s", resource->class->name,
                     resource->lock == LOCK_CLASS ? "class" : "LOCK");
    return spell(generator, "%s.lock", holder);
}

static const char *lock_owner(const Resource *resource) {
    Generator *generator = resource->class->generator;
    if (resource->level)
        return spell(generator, chance(generator, 70) ? "@Level(\"%s\") " : "@Owned(\"world:%s\") ",
                     resource->level);
    return chance(generator, 50) ? "@Owned(\"self\") " : "";
}

/* Changes the guard under the feet of whoever holds it. */
static void add_changing_lock(Resource *resource) {
    Generator *generator = resource->class->generator;
    add_field(resource->class, "volatile %sObject lock = new Object()", lock_owner(resource));
    say(add_method(resource->class, "void renew()"), "lock = new Object();");
    say(generator->actors[0], "%s.A.renew();", resource->class->name);
}

static void add_lock(Resource *resource) {
    SourceClass *class = resource->class;
    static const char *const guards[] = {"this", "lock", "lock", NULL, "LOCK"};
    resource->guard = resource->lock == LOCK_CLASS ? lock_of(resource, NULL) : guards[resource->lock];
    if (resource->lock == LOCK_FIELD && slips(class->generator, "changing-guard"))
        add_changing_lock(resource);
    else if (resource->lock == LOCK_FIELD)
        add_field(class, "final %sObject lock = new Object()", lock_owner(resource));
    else if (resource->lock == LOCK_EXPLICIT)
        add_field(class, "final %sReentrantLock lock = new ReentrantLock()", lock_owner(resource));
    else if (resource->lock == LOCK_STATIC)
        add_field(class, "static final %sObject LOCK = new Object()", lock_owner(resource));
}

static void add_guarded_field(Resource *resource) {
    Generator *generator = resource->class->generator;
    resource->is_static = has_static_lock(resource) && chance(generator, 60);
    const bool is_misspelt = slips(generator, "misspelt-guard");
    const bool is_implied = resource->lock == (resource->is_static ? LOCK_CLASS : LOCK_THIS);
    const char *modifier = resource->is_static ? "static " : "";
    resource->forgets_lock = is_misspelt;
    resource->datum = "n";
    if (is_implied && !is_misspelt && chance(generator, 50))
        add_field(resource->class, "%sint n", modifier);
    else
        add_field(resource->class, "@GuardedBy(\"%s\") %sint n", is_misspelt ? "lokc" : resource->guard,
                  modifier);
}

static void add_guarded_array(Resource *resource) {
    add_field(resource->class, "@GuardedBy(\"%s\") private int[] log = new int[1]", resource->guard);
    resource->datum = "log[0]";
    resource->is_encapsulated = true;
}

static void add_owned_array(Resource *resource) {
    add_field(resource->class, "final int @Owned(\"%s\") [] log = new int[1]", resource->guard);
    resource->datum = "log[0]";
    resource->is_encapsulated = true;
}

static void add_owned_part(Resource *resource) {
    Generator *generator = resource->class->generator;
    const bool is_chain = chance(generator, 30);
    declare_parts(generator);
    add_field(resource->class, "final @Owned(\"%s\") Part part = new Part()", resource->guard);
    if (is_chain)
        say(add_method(resource->class, "%s()", resource->class->name), "part.next = new Part();");
    resource->datum = is_chain ? "part.next.n" : "part.n";
    resource->is_encapsulated = resource->has_part = true;
}

/* A class that says nothing of its owner or its data. */
static void add_undeclared_data(Resource *resource) {
    Generator *generator = resource->class->generator;
    SourceClass *plain = add_class(generator, fresh_name(generator, "Plain"), "class %s");
    const bool is_array = chance(generator, 40);
    add_field(plain, is_array ? "final int[] log = new int[1]" : "int n");
    add_field(resource->class, "final %s plain = new %s()", plain->name, plain->name);
    resource->datum = is_array ? "plain.log[0]" : "plain.n";
    resource->forgets_lock = true;
}

static void add_data(Resource *resource) {
    static void (*const kinds[])(Resource *) = {add_guarded_field, add_guarded_field, add_guarded_field,
                                                add_guarded_field, add_guarded_array, add_owned_array,
                                                add_owned_part,    add_owned_part};
    Generator *generator = resource->class->generator;
    if (slips(generator, "undeclared-data"))
        add_undeclared_data(resource);
    else
        kinds[pick(generator, COUNT_OF(kinds))](resource);
}

static void add_classes(Generator *generator, Resource *resource, bool has_level, const char *above) {
    const char *name = fresh_name(generator, "Holder");
    const char *declaration = !has_level ? ""
                              : above
                                  ? spell(generator, "@LockLevel(name = \"level\", below = \"%s\")\n", above)
                                  : "@LockLevel(name = \"level\")\n";
    resource->level = has_level ? spell(generator, "%s.level", name) : NULL;
    const char *owner = has_level && resource->lock == LOCK_THIS
                            ? spell(generator, "@Level(\"%s\")", resource->level)
                            : "@Owners(\"self\")";
    resource->class = add_class(generator, name, spell(generator, "%s%s class %%s", declaration, owner));
    if (chance(generator, 50))
        resource->subclass = add_class(generator, fresh_name(generator, "Sub"),
                                       spell(generator, "%s class %%s extends %s", owner, name));
}

Resource *add_resource(Generator *generator, unsigned rank, bool has_level, const char *above) {
    static const LockKind locks[] = {LOCK_THIS,     LOCK_THIS,     LOCK_THIS,   LOCK_FIELD, LOCK_FIELD,
                                     LOCK_EXPLICIT, LOCK_EXPLICIT, LOCK_STATIC, LOCK_CLASS};
    Resource *resource = ARENA_NEW(generator->arena, Resource);
    resource->rank = rank;
    resource->lock = locks[pick(generator, COUNT_OF(locks) - has_level)]; /* a class object has no level */
    add_classes(generator, resource, has_level, above);
    add_lock(resource);
    add_data(resource);
    const char *name = resource->class->name;
    add_field(resource->class, "static final %s A = new %s()", name,
              resource->subclass ? resource->subclass->name : name);
    add_field(resource->class, "static final %s B = new %s()", name, name);
    return resource;
}

const char *current_instance(Resource *resource) {
    const char *name = resource->class->name;
    if (!resource->has_current)
        add_field(resource->class, "static volatile %s current = A", name);
    resource->has_current = true;
    return spell(resource->class->generator, "%s.current", name);
}

const char *some_instance(Resource *resource) {
    Generator *generator = resource->class->generator;
    const char *name = resource->class->name;
    const unsigned way = pick(generator, 10);
    if (way == 0)
        return spell(generator, "Main.coin ? %s.A : %s.B", name, name);
    if (way == 1)
        return current_instance(resource);
    if (way > 2)
        return spell(generator, "%s.A", name);
    const char *getter = fresh_name(generator, "get");
    say(add_method(resource->class, "static %s %s()", name, getter), "return A;");
    return spell(generator, "%s.%s()", name, getter);
}

static const char *alias_by_call(Visit visit) {
    Generator *generator = visit.code.generator;
    SourceClass *class = visit.resource->class;
    const char *method = fresh_name(generator, "same");
    const bool is_static = chance(generator, 50), can_differ = !has_static_lock(visit.resource);
    const char *result = is_static ? "holder" : "this";
    const Code code = is_static
                          ? add_method(class, "static %s %s(%s holder)", class->name, method, class->name)
                          : add_method(class, "%s %s()", class->name, method);
    if (can_differ && slips(generator, "alias-on-one-path"))
        say(code, "if (Main.coin) return B;");
    say(code, "return %s;", result);
    if (is_static)
        return add_variable(visit.code, class->name, "%s.%s(%s)", class->name, method, visit.holder);
    if (can_differ && visit.resource->subclass && slips(generator, "alias-overridden"))
        say(add_method(visit.resource->subclass, "%s %s()", class->name, method), "return B;");
    return add_variable(visit.code, class->name, "%s.%s()", visit.holder, method);
}

static const char *alias_by_branch(Visit visit) {
    const char *type = visit.resource->class->name;
    const char *copy = add_variable(visit.code, type, "%s", visit.holder);
    if (!has_static_lock(visit.resource) && slips(visit.code.generator, "alias-on-one-path"))
        copy = spell(visit.code.generator, "%s.B", type);
    return add_variable(visit.code, type, "Main.coin ? %s : %s", copy, visit.holder);
}

static const char *alias_by_final_field(Visit visit) {
    Generator *generator = visit.code.generator;
    const char *type = visit.resource->class->name;
    SourceClass *class =
        add_class(generator, fresh_name(generator, "Handle"), "@Owners(\"thisThread\") class %s");
    const bool changes = !has_static_lock(visit.resource) && slips(generator, "alias-in-changed-field");
    add_field(class, "%s%s target", changes ? "" : "final ", type);
    say(add_method(class, "%s(%s holder)", class->name, type), "target = holder;");
    const char *handle = add_variable(visit.code, class->name, "new %s(%s)", class->name, visit.holder);
    if (changes)
        say(visit.code, "%s.target = %s.B;", handle, type);
    return add_variable(visit.code, type, "%s.target", handle);
}

const char *alias_of(Visit visit) {
    const char *type = visit.resource->class->name;
    switch (pick(visit.code.generator, 14)) {
    case 0:
        return add_variable(visit.code, type, "%s", visit.holder);
    case 1:
        return add_variable(visit.code, type, "(%s) %s", type,
                            add_variable(visit.code, "Object", "%s", visit.holder));
    case 2:
        return alias_by_call(visit);
    case 3:
        return alias_by_branch(visit);
    case 4:
        return alias_by_final_field(visit);
    default:
        return visit.holder;
    }
}
