/* What the JDK's loaders and URLs know, read straight from their fields. Calling their methods instead would
 * run Java code in the middle of loading a class, and that code may want a lock that another loading thread
 * holds. */
#ifndef VERIFIER_AGENT_JAVA_FIELDS_H
#define VERIFIER_AGENT_JAVA_FIELDS_H

#include <jni.h>
#include <stdbool.h>

typedef enum {
    FIELD_PARENT,
    FIELD_URL_LOADER_PATH,
    FIELD_BUILTIN_LOADER_PATH,
    FIELD_PATH_URLS,
    FIELD_LIST_ITEMS,
    FIELD_CODE_SOURCE,
    FIELD_LOCATION,
    FIELD_PROTOCOL,
    FIELD_URL_FILE,
    FIELD_MODULE_NAME,
    FIELD_COUNT
} JavaField;

/* A field that this JDK lacks reads as null. */
typedef struct {
    jclass owners[FIELD_COUNT];
    jfieldID ids[FIELD_COUNT];
} JavaFields;

/* This may load classes and run Java code. Nothing else here does. */
void java_fields_find(JNIEnv *env, JavaFields *fields);
void java_fields_free(JNIEnv *env, JavaFields *fields);

/* NULL if `object` is NULL, or of another class. */
jobject java_field(JNIEnv *env, const JavaFields *fields, jobject object, JavaField field);

/* The URL of the jar or folder behind a ProtectionDomain, or NULL. */
jobject java_domain_url(JNIEnv *env, const JavaFields *fields, jobject domain);

/* The URLs on a loader's path, followed by nulls; NULL if it is of no kind that has one. */
jobjectArray java_loader_urls(JNIEnv *env, const JavaFields *fields, jobject loader);

/* Appends to the text in `buffer`. False if `string` is NULL, or does not fit. */
bool java_string_append(JNIEnv *env, jstring string, char *buffer, size_t size);

/* `url` as text, without its host. False if it is NULL, or does not fit. */
bool java_url_text(JNIEnv *env, const JavaFields *fields, jobject url, char *buffer, size_t size);

#endif
