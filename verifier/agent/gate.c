#include "verifier/agent/gate.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

#include "verifier/console/complain.h"
#include "verifier/console/output.h"

enum { LOCAL_REFERENCES = 16, FIRST_SWEEP = 16, LONGEST_URL = 3 * PATH_MAX };

/* A loader of the JVM, and the library's stand-in for it. */
struct Link {
    Link *next;
    jweak java;
    StandIn *loader;
    jsize urls_added;
};

static const char *start(Gate *gate, const char *options, unsigned release, const Launch *launch) {
    if (setjmp(gate->exhausted))
        return "out of memory";
    const char *error = agent_options_parse(&gate->arena, options, &gate->options);
    if (error)
        return error;
    if (gate->options.recordings)
        return gate->sees_all ? NULL : "record is an option of the agent alone";
    return desk_open(&gate->desk, &gate->options, release, launch);
}

Gate *gate_new(const char *options, unsigned release, const Launch *launch) {
    Gate *gate = malloc(sizeof *gate);
    if (!gate)
        return NULL;
    *gate = (Gate){.arena.exhausted = &gate->exhausted, .next_sweep = FIRST_SWEEP, .sees_all = launch};
    pthread_mutex_init(&gate->lock, NULL);
    gate->error = start(gate, options, release, launch);
    return gate;
}

static void unlink_loader(Gate *gate, JNIEnv *env, Link **place) {
    Link *link = *place;
    *place = link->next;
    gate->link_count--;
    desk_drop_loader(&gate->desk, link->loader);
    (*env)->DeleteWeakGlobalRef(env, link->java);
    free(link);
}

void gate_free(Gate *gate, JNIEnv *env) {
    while (gate->links)
        unlink_loader(gate, env, &gate->links);
    if (env)
        java_fields_free(env, &gate->fields);
    desk_drop_loader(&gate->desk, gate->boot);
    desk_close(&gate->desk);
    pthread_mutex_destroy(&gate->lock);
    arena_free(&gate->arena);
    free(gate);
}

static void forget_collected_loaders(Gate *gate, JNIEnv *env) {
    for (Link **place = &gate->links; *place;)
        if ((*env)->IsSameObject(env, (*place)->java, NULL))
            unlink_loader(gate, env, place);
        else
            place = &(*place)->next;
    gate->next_sweep = 2 * gate->link_count + FIRST_SWEEP;
}

static Link *find_link(Gate *gate, JNIEnv *env, jobject java) {
    for (Link **place = &gate->links; *place; place = &(*place)->next) {
        Link *link = *place;
        if (!(*env)->IsSameObject(env, link->java, java))
            continue;
        *place = link->next;
        link->next = gate->links;
        return gate->links = link;
    }
    return NULL;
}

static Link *add_link(Gate *gate, JNIEnv *env, jobject java, StandIn *parent, bool is_watched) {
    if (gate->link_count >= gate->next_sweep)
        forget_collected_loaders(gate, env);
    Link *link = malloc(sizeof *link);
    jweak weak = link ? (*env)->NewWeakGlobalRef(env, java) : NULL;
    if (!weak) {
        free(link);
        return NULL;
    }
    *link = (Link){gate->links, weak, desk_add_loader(&gate->desk, parent, is_watched), 0};
    gate->link_count++;
    return gate->links = link;
}

static void add_url(Gate *gate, JNIEnv *env, StandIn *loader, jobject url) {
    char text[LONGEST_URL];
    if (!url || (*env)->PushLocalFrame(env, LOCAL_REFERENCES) != JNI_OK)
        return;
    if (java_url_text(env, &gate->fields, url, text, sizeof text))
        desk_add_url(&gate->desk, loader, text);
    (*env)->PopLocalFrame(env, NULL);
}

/* A path only ever grows at its end. */
static void add_new_urls(Gate *gate, JNIEnv *env, Link *link, jobject java) {
    jobjectArray urls = java_loader_urls(env, &gate->fields, java);
    for (const jsize count = urls ? (*env)->GetArrayLength(env, urls) : 0; link->urls_added < count;
         link->urls_added++) {
        jobject url = (*env)->GetObjectArrayElement(env, urls, link->urls_added);
        if ((*env)->ExceptionCheck(env) || !url)
            return;
        add_url(gate, env, link->loader, url);
        (*env)->DeleteLocalRef(env, url);
    }
}

/* NULL if memory runs out. */
static StandIn *loader_for(Gate *gate, JNIEnv *env, jobject java, unsigned depth) {
    enum { MOST_PARENTS = 100 };
    if (!java || depth > MOST_PARENTS)
        return gate->boot ? gate->boot : (gate->boot = desk_add_loader(&gate->desk, NULL, gate->sees_all));
    if ((*env)->PushLocalFrame(env, LOCAL_REFERENCES) != JNI_OK)
        return NULL;
    StandIn *parent = loader_for(gate, env, java_field(env, &gate->fields, java, FIELD_PARENT), depth + 1);
    Link *link = find_link(gate, env, java);
    if (!link && parent)
        link = add_link(gate, env, java, parent, gate->sees_all || !depth);
    if (link)
        add_new_urls(gate, env, link, java);
    (*env)->PopLocalFrame(env, NULL);
    return link ? link->loader : NULL;
}

void gate_add_url(Gate *gate, JNIEnv *env, jobject loader, const char *url) {
    pthread_mutex_lock(&gate->lock);
    desk_add_url(&gate->desk, loader_for(gate, env, loader, 0), url);
    pthread_mutex_unlock(&gate->lock);
}

bool gate_admits(Gate *gate, JNIEnv *env, const Definition *definition, char **refusal) {
    *refusal = NULL;
    pthread_mutex_lock(&gate->lock);
    StandIn *loader = loader_for(gate, env, definition->loader, 0);
    add_url(gate, env, loader, definition->location);
    const bool is_sound =
        desk_check(&gate->desk, loader, definition->name, definition->bytes, definition->size, refusal);
    pthread_mutex_unlock(&gate->lock);
    if (!gate->options.warns)
        return is_sound;
    if (*refusal)
        (void)fprintf(stderr, "%s\n", *refusal);
    free(*refusal);
    *refusal = NULL;
    return true;
}

char *gate_report(Gate *gate, safejvml_format format) {
    pthread_mutex_lock(&gate->lock);
    const char *report = safejvml_report(desk_settle(&gate->desk), format);
    char *copy = report ? strdup(report) : NULL;
    pthread_mutex_unlock(&gate->lock);
    return copy;
}

static bool write_while_memory_lasts(Gate *gate, const char *report) {
    if (setjmp(gate->exhausted))
        return false;
    (void)output_to_file(&gate->arena, gate->options.report, report);
    return true;
}

void gate_conclude(Gate *gate) {
    pthread_mutex_lock(&gate->lock);
    desk_settle(&gate->desk);
    pthread_mutex_unlock(&gate->lock);
    if (!gate->options.report)
        return;
    char *report = gate_report(gate, gate->options.format);
    if (!report || !write_while_memory_lasts(gate, report))
        complain("%s was not written: out of memory", gate->options.report);
    free(report);
}
