/* Reads the JDK from its jmods, or from its run-time image if it ships without them. */
#include "tests/unit/jdk-stubs/installed_jdk.h"

#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/support/fixture.h"

enum { MAJOR_OF_RELEASE_0 = 44 };

static const char GUAVA[] = "/usr/share/java/guava.jar";

extern char **environ;

static const char *extract_image(const char *home) {
    const char *folder = fixture_path("image");
    char *command[] = {arena_printf(fixture.arena, "%s/bin/jimage", home), "extract",
                       arena_printf(fixture.arena, "--dir=%s", folder),
                       arena_printf(fixture.arena, "%s/lib/modules", home), NULL};
    pid_t child = 0;
    int status = 0;
    ck_assert_int_eq(posix_spawn(&child, command[0], NULL, NULL, command, environ), 0);
    ck_assert_int_eq(waitpid(child, &status, 0), child);
    ck_assert_int_eq(status, 0);
    return folder;
}

static const char *jdk_classes(void) {
    const char *home = getenv("JAVA_HOME");
    ck_assert_msg(home, "JAVA_HOME is not set");
    const char *jmods = arena_printf(fixture.arena, "%s/jmods", home);
    return access(jmods, F_OK) == 0 ? jmods : extract_image(home);
}

static const ClassFile *object_class(const InstalledJdk *jdk) {
    const ClassFile *object =
        installed_class(jdk, names_intern_string(fixture.names, fixture.arena, "java/lang/Object"));
    ck_assert_msg(object, "JAVA_HOME holds no JDK");
    return object;
}

InstalledJdk installed_jdk_load(void) {
    InstalledJdk jdk = {0};
    load_path(fixture.workers, fixture.names, jdk_classes(), &jdk.loaded);
    load_path(fixture.workers, fixture.names, GUAVA, &jdk.loaded);
    FOR_EACH (problem, jdk.loaded.problems)
        ck_assert_msg(problem->kind == LOAD_WARNING, "%s: %s", problem->location, problem->cause);
    FOR_EACH (file, jdk.loaded.classes)
        *map_slot(fixture.arena, &jdk.by_name, (*file)->name, NULL) = (void *)*file;
    jdk.release = (unsigned)(object_class(&jdk)->major - MAJOR_OF_RELEASE_0);
    return jdk;
}

const ClassFile *installed_class(const InstalledJdk *jdk, Name name) {
    return map_get(&jdk->by_name, name, NULL);
}

/* Adds each interface after those that it extends. */
static void add_interfaces(const InstalledJdk *jdk, const ClassFile *file, ClassFiles *interfaces) {
    FOR_EACH (name, file->interfaces) {
        const ClassFile *interface = installed_class(jdk, *name);
        bool is_new = true;
        FOR_EACH (earlier, *interfaces)
            is_new &= *earlier != interface;
        if (interface && is_new) {
            add_interfaces(jdk, interface, interfaces);
            VEC_PUSH(fixture.arena, interfaces, interface);
        }
    }
}

ClassFiles installed_ancestry(const InstalledJdk *jdk, const ClassFile *file) {
    ClassFiles ancestry = {0}, interfaces = {0};
    for (; file && file->super_name; file = installed_class(jdk, file->super_name)) {
        VEC_PUSH(fixture.arena, &ancestry, file);
        add_interfaces(jdk, file, &interfaces);
    }
    while (interfaces.count)
        VEC_PUSH(fixture.arena, &ancestry, interfaces.items[--interfaces.count]);
    VEC_PUSH(fixture.arena, &ancestry, object_class(jdk));
    return ancestry;
}
