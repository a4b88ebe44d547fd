#include "verifier/agent/jvm/java_fields.h"

#include <string.h>

#define CLASS_PATH "jdk/internal/loader/URLClassPath"

static const struct {
    const char *owner, *name, *type;
} FIELDS[FIELD_COUNT] = {
    [FIELD_PARENT] = {"java/lang/ClassLoader", "parent", "Ljava/lang/ClassLoader;"},
    [FIELD_URL_LOADER_PATH] = {"java/net/URLClassLoader", "ucp", "L" CLASS_PATH ";"},
    [FIELD_BUILTIN_LOADER_PATH] = {"jdk/internal/loader/BuiltinClassLoader", "ucp", "L" CLASS_PATH ";"},
    [FIELD_PATH_URLS] = {CLASS_PATH, "path", "Ljava/util/ArrayList;"},
    [FIELD_LIST_ITEMS] = {"java/util/ArrayList", "elementData", "[Ljava/lang/Object;"},
    [FIELD_CODE_SOURCE] = {"java/security/ProtectionDomain", "codesource", "Ljava/security/CodeSource;"},
    [FIELD_LOCATION] = {"java/security/CodeSource", "location", "Ljava/net/URL;"},
    [FIELD_PROTOCOL] = {"java/net/URL", "protocol", "Ljava/lang/String;"},
    [FIELD_URL_FILE] = {"java/net/URL", "file", "Ljava/lang/String;"},
    [FIELD_MODULE_NAME] = {"java/lang/Module", "name", "Ljava/lang/String;"},
};

void java_fields_find(JNIEnv *env, JavaFields *fields) {
    for (JavaField field = 0; field < FIELD_COUNT; field++) {
        jclass owner = (*env)->FindClass(env, FIELDS[field].owner);
        fields->ids[field] =
            owner ? (*env)->GetFieldID(env, owner, FIELDS[field].name, FIELDS[field].type) : NULL;
        (*env)->ExceptionClear(env);
        fields->owners[field] = fields->ids[field] ? (*env)->NewGlobalRef(env, owner) : NULL;
        (*env)->DeleteLocalRef(env, owner);
    }
}

void java_fields_free(JNIEnv *env, JavaFields *fields) {
    for (JavaField field = 0; field < FIELD_COUNT; field++)
        if (fields->owners[field])
            (*env)->DeleteGlobalRef(env, fields->owners[field]);
}

jobject java_field(JNIEnv *env, const JavaFields *fields, jobject object, JavaField field) {
    const bool has_it =
        object && fields->owners[field] && (*env)->IsInstanceOf(env, object, fields->owners[field]);
    return has_it ? (*env)->GetObjectField(env, object, fields->ids[field]) : NULL;
}

jobject java_domain_url(JNIEnv *env, const JavaFields *fields, jobject domain) {
    return java_field(env, fields, java_field(env, fields, domain, FIELD_CODE_SOURCE), FIELD_LOCATION);
}

jobjectArray java_loader_urls(JNIEnv *env, const JavaFields *fields, jobject loader) {
    jobject path = java_field(env, fields, loader, FIELD_URL_LOADER_PATH);
    path = path ? path : java_field(env, fields, loader, FIELD_BUILTIN_LOADER_PATH);
    return java_field(env, fields, java_field(env, fields, path, FIELD_PATH_URLS), FIELD_LIST_ITEMS);
}

bool java_string_append(JNIEnv *env, jstring string, char *buffer, size_t size) {
    const size_t start = strlen(buffer);
    const size_t length = string ? (size_t)(*env)->GetStringUTFLength(env, string) : 0;
    if (!string || length >= size - start)
        return false;
    (*env)->GetStringUTFRegion(env, string, 0, (*env)->GetStringLength(env, string), buffer + start);
    buffer[start + length] = '\0';
    return !(*env)->ExceptionCheck(env);
}

bool java_url_text(JNIEnv *env, const JavaFields *fields, jobject url, char *buffer, size_t size) {
    *buffer = '\0';
    if (!java_string_append(env, java_field(env, fields, url, FIELD_PROTOCOL), buffer, size - 1))
        return false;
    memcpy(buffer + strlen(buffer), ":", sizeof ":");
    return java_string_append(env, java_field(env, fields, url, FIELD_URL_FILE), buffer, size);
}
