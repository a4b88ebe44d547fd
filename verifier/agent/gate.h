/* What the agent and the class loader share: one handle of the library, which any thread may ask about a
 * class, and the JVM's loaders as that handle knows them.
 *
 * The gate's lock is the last that a thread takes. No Java code runs under it and no class loads, so its
 * holder waits for nothing but the disk, the garbage collector and the clerk, and cannot be part of a
 * deadlock. */
#ifndef VERIFIER_AGENT_GATE_H
#define VERIFIER_AGENT_GATE_H

#include <pthread.h>

#include "verifier/agent/desk.h"
#include "verifier/agent/jvm/java_fields.h"

typedef struct Link Link;

typedef struct {
    jmp_buf exhausted;
    Arena arena;
    AgentOptions options;
    const char *error; /* if set, the gate is of no use */
    JavaFields fields;
    pthread_mutex_t lock;
    Desk desk;
    StandIn *boot; /* NULL until a class comes */
    Link *links;   /* the last used first */
    unsigned link_count, next_sweep;
    bool sees_all; /* every loader's classes come here, and not just one's */
} Gate;

/* A class that a loader is about to define. */
typedef struct {
    jobject loader;   /* NULL for the boot loader */
    jobject location; /* the URL of its jar or folder, or NULL */
    const char *name; /* may be NULL */
    const void *bytes;
    size_t size;
} Definition;

/* NULL if memory runs out. `release` is the JVM's. The agent gives a `launch`, and its gate stays for good.
 */
Gate *gate_new(const char *options, unsigned release, const Launch *launch);

/* `env` may be NULL if `fields` were never found. */
void gate_free(Gate *gate, JNIEnv *env);

/* Adds to a loader's path. */
void gate_add_url(Gate *gate, JNIEnv *env, jobject loader, const char *url);

/* Whether the class may load. If not, the caller frees `*refusal`, which is UTF-8, or NULL if memory ran out.
 * In warn mode all may load, and the message goes to standard error. */
bool gate_admits(Gate *gate, JNIEnv *env, const Definition *definition, char **refusal);

/* The caller frees it. NULL if memory ran out. */
char *gate_report(Gate *gate, safejvml_format format);

/* Waits for all warnings, and writes the report file, if the options name one. A failure is told on standard
 * error. */
void gate_conclude(Gate *gate);

#endif
