#include "verifier/agent/desk.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

/* A call of the library, with what it needs. */
typedef struct {
    Errand errand;
    Desk *desk;
    StandIn *loader, *parent;
    const char *text; /* may be NULL */
    const void *bytes;
    size_t size;
    bool is_watched;
} Call;

/* False, with nothing done, if there is no clerk or no memory for a copy. */
static bool hand_over(const Call *call) {
    const size_t text_size = call->text ? strlen(call->text) + 1 : 0;
    const size_t size = sizeof *call + text_size + call->size;
    Call *copy = call->desk->clerk ? malloc(size) : NULL;
    if (!copy)
        return false;
    char *room = (char *)(copy + 1);
    *copy = *call;
    copy->errand.size = size;
    copy->text = call->text ? memcpy(room, call->text, text_size) : NULL;
    copy->bytes = call->size ? memcpy(room + text_size, call->bytes, call->size) : "";
    clerk_give(call->desk->clerk, &copy->errand);
    return true;
}

safejvml *desk_settle(Desk *desk) {
    if (desk->clerk)
        clerk_await(desk->clerk);
    return desk->verifier;
}

static void make(Call call) {
    if (call.desk->warns && hand_over(&call))
        return;
    desk_settle(call.desk);
    call.errand.run(&call.errand);
}

static safejvml_loader *loader_of(const StandIn *stand_in) {
    return stand_in ? stand_in->loader : NULL;
}

static void apply_options(safejvml *verifier, const AgentOptions *options) {
    FOR_EACH (package, options->included)
        safejvml_include(verifier, *package);
    FOR_EACH (package, options->excluded)
        safejvml_exclude(verifier, *package);
    FOR_EACH (path, options->specs)
        safejvml_add_spec(verifier, *path);
    if (options->baseline)
        safejvml_set_baseline(verifier, options->baseline);
    safejvml_set_strict(verifier, options->strict);
}

/* If this fails, every check is a fault. */
static void start(Errand *errand) {
    const Desk *desk = ((Call *)errand)->desk;
    (void)safejvml_start_loading(desk->verifier, !desk->warns);
}

static bool has_time(void *clerk) {
    return !clerk_is_wanted(clerk);
}

static void warm_up(Errand *errand) {
    const Call *call = (Call *)errand;
    safejvml_warm_up(call->desk->verifier, call->text, call->bytes, has_time, call->desk->clerk);
}

/* Linux gives each thread a niceness of its own, which the threads that it starts inherit. */
static void give_way(Errand *errand) {
    enum { STEPS = 15 };
    (void)errand;
    (void)setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + STEPS);
}

/* A file that cannot be read has to stop the JVM, so the clerk starts the handle only if it needs none. */
const char *desk_open(Desk *desk, const AgentOptions *options, unsigned release, const Launch *launch) {
    *desk = (Desk){safejvml_new(), launch ? clerk_new() : NULL, options->warns, false};
    if (!desk->verifier)
        return "out of memory";
    safejvml_set_release(desk->verifier, release);
    apply_options(desk->verifier, options);
    const bool needs_files = options->specs.count || options->baseline;
    if ((needs_files || !hand_over(&(Call){{.run = start}, .desk = desk})) &&
        safejvml_start_loading(desk->verifier, !desk->warns) != SAFEJVML_NO_FINDINGS)
        return safejvml_error(desk->verifier, 0);
    if (desk->warns)
        (void)hand_over(&(Call){{.run = give_way}, .desk = desk});
    if (launch && sysconf(_SC_NPROCESSORS_ONLN) > 1)
        (void)hand_over(&(Call){{.run = warm_up},
                                desk,
                                .text = launch->class_path,
                                .bytes = launch->main_class,
                                .size = strlen(launch->main_class) + 1});
    return NULL;
}

void desk_close(Desk *desk) {
    safejvml_free(desk->verifier);
}

static void add_loader(Errand *errand) {
    const Call *call = (Call *)errand;
    call->loader->loader =
        safejvml_loader_new(call->desk->verifier, loader_of(call->parent), call->is_watched);
}

StandIn *desk_add_loader(Desk *desk, StandIn *parent, bool is_watched) {
    StandIn *loader = malloc(sizeof *loader);
    if (loader)
        make((Call){{.run = add_loader}, desk, loader, parent, .is_watched = is_watched});
    return loader;
}

static void drop_loader(Errand *errand) {
    const Call *call = (Call *)errand;
    safejvml_loader_free(call->desk->verifier, loader_of(call->loader));
    free(call->loader);
}

void desk_drop_loader(Desk *desk, StandIn *loader) {
    if (loader)
        make((Call){{.run = drop_loader}, desk, .loader = loader});
}

static void add_url(Errand *errand) {
    const Call *call = (Call *)errand;
    safejvml_loader_add_url(call->desk->verifier, loader_of(call->loader), call->text);
}

void desk_add_url(Desk *desk, StandIn *loader, const char *url) {
    make((Call){{.run = add_url}, desk, loader, .text = url});
}

/* After a fault every check is one, and a warning of that is worth reading once. */
static bool passes(const Call *call, const char **message) {
    Desk *desk = call->desk;
    const safejvml_status status = safejvml_loader_check(desk->verifier, loader_of(call->loader), call->text,
                                                         call->bytes, call->size, message);
    if (status == SAFEJVML_FAULT && desk->has_faulted && desk->warns)
        *message = NULL;
    desk->has_faulted |= status == SAFEJVML_FAULT;
    return status == SAFEJVML_NO_FINDINGS;
}

static void check_and_warn(Errand *errand) {
    const char *message = NULL;
    if (!passes((Call *)errand, &message) && message)
        (void)fprintf(stderr, "%s\n", message);
}

bool desk_check(Desk *desk, StandIn *loader, const char *name, const void *bytes, size_t size,
                char **message) {
    const Call call = {{.run = check_and_warn}, desk, loader, .text = name, .bytes = bytes, .size = size};
    if (desk->warns && hand_over(&call))
        return true;
    desk_settle(desk);
    const char *text = NULL;
    const bool is_sound = passes(&call, &text);
    *message = text ? strdup(text) : NULL;
    return is_sound;
}
