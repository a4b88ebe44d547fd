#include "verifier/agent/jdk_classes.h"

#include <stdio.h>

#include "base/text.h"

enum { LONGEST_NAME = 1024 };

static bool is_in_jdk_module(jvmtiEnv *jvmti, JNIEnv *env, const JavaFields *fields, jobject loader,
                             const char *package) {
    jobject module = NULL;
    char name[LONGEST_NAME] = "";
    (*jvmti)->GetNamedModule(jvmti, loader, package, &module);
    java_string_append(env, java_field(env, fields, module, FIELD_MODULE_NAME), name, sizeof name);
    return starts_with(name, "java.") || starts_with(name, "jdk.");
}

/* Reflection defines its accessors in a package of java.base, but in loaders of their own. The boot loader
 * gives no name to the classes that it makes for method handles. */
bool belongs_to_jdk(jvmtiEnv *jvmti, JNIEnv *env, const JavaFields *fields, jobject loader,
                    const char *name) {
    if (!name)
        return !loader;
    const char *slash = strrchr(name, '/');
    char package[LONGEST_NAME];
    if (!slash || snprintf(package, sizeof package, "%.*s", (int)(slash - name), name) >= LONGEST_NAME)
        return false;
    return is_in_jdk_module(jvmti, env, fields, loader, package) ||
           (loader && is_in_jdk_module(jvmti, env, fields, NULL, package));
}
