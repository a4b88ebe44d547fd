#include "verifier/agent/jvm/jdk_classes.h"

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

/* A library may call its module java.inject, or bring its own copy of a package of the JDK's. */
static bool comes_from_elsewhere(JNIEnv *env, const JavaFields *fields, jobject domain) {
    jobject url = java_domain_url(env, fields, domain);
    char protocol[sizeof "jrt"] = "";
    java_string_append(env, java_field(env, fields, url, FIELD_PROTOCOL), protocol, sizeof protocol);
    return url && strcmp(protocol, "jrt") != 0;
}

/* Such a loader holds what the JDK generates: compiled style sheets, say. */
static bool is_jdk_loader_without_path(jvmtiEnv *jvmti, JNIEnv *env, const JavaFields *fields,
                                       jobject loader) {
    jobject definer = NULL;
    return (*jvmti)->GetClassLoader(jvmti, (*env)->GetObjectClass(env, loader), &definer) ==
               JVMTI_ERROR_NONE &&
           !definer && !java_loader_urls(env, fields, loader);
}

/* A proxy joins the package of an interface that is not public, but has no domain. */
bool comes_from_jdk(jvmtiEnv *jvmti, JNIEnv *env, const JavaFields *fields, jobject loader, jobject domain,
                    const char *name) {
    if (comes_from_elsewhere(env, fields, domain))
        return false;
    if (!name)
        return !loader || is_jdk_loader_without_path(jvmti, env, fields, loader);
    return (!domain && starts_with(last_part(name), "$Proxy")) ||
           belongs_to_jdk(jvmti, env, fields, loader, name);
}
