#include "verifier/agent/module_path.h"

#include <dirent.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/text.h"

static jobject application_loader(JNIEnv *env) {
    jclass class = (*env)->FindClass(env, "java/lang/ClassLoader");
    jmethodID getter =
        class ? (*env)->GetStaticMethodID(env, class, "getSystemClassLoader", "()Ljava/lang/ClassLoader;")
              : NULL;
    jobject loader = getter ? (*env)->CallStaticObjectMethod(env, class, getter) : NULL;
    (*env)->ExceptionClear(env);
    return loader;
}

static void add_path(Gate *gate, JNIEnv *env, jobject loader, const char *path) {
    Text url = {.arena = &gate->arena};
    text_add(&url, "file:");
    for (; *path; path++)
        text_printf(&url, *path == '%' ? "%c25" : "%c", *path);
    gate_add_url(gate, env, loader, text_string(&url));
}

/* An entry is a module, or a folder of modules. */
static void add_entry(Gate *gate, JNIEnv *env, jobject loader, const char *path) {
    const bool is_module = access(arena_printf(&gate->arena, "%s/module-info.class", path), F_OK) == 0;
    DIR *folder = is_module ? NULL : opendir(path);
    if (!folder) {
        add_path(gate, env, loader, path);
        return;
    }
    for (const struct dirent *file = readdir(folder); file; file = readdir(folder))
        if (*file->d_name != '.')
            add_path(gate, env, loader, arena_printf(&gate->arena, "%s/%s", path, file->d_name));
    closedir(folder);
}

/* Without the memory for it, classes are only read ahead later, once one from their module has loaded. */
static void add_entries(Gate *gate, JNIEnv *env, char *entries) {
    if (setjmp(gate->exhausted))
        return;
    jobject loader = application_loader(env);
    char *rest = NULL;
    for (char *entry = strtok_r(entries, ":", &rest); loader && entry; entry = strtok_r(NULL, ":", &rest))
        add_entry(gate, env, loader, entry);
}

void add_module_path(Gate *gate, jvmtiEnv *jvmti, JNIEnv *env) {
    char *entries = NULL;
    if ((*jvmti)->GetSystemProperty(jvmti, "jdk.module.path", &entries) != JVMTI_ERROR_NONE)
        return;
    add_entries(gate, env, entries);
    (*jvmti)->Deallocate(jvmti, (unsigned char *)entries);
}
