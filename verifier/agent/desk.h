/* One handle of the library, and the calls that the gate makes of it. One thread at a time may use a desk.
 *
 * With a clerk, the handle is made ready and reads ahead while the JVM starts. In warn mode no class waits
 * for its verdict, so the clerk then makes all later calls too, in their order. */
#ifndef VERIFIER_AGENT_DESK_H
#define VERIFIER_AGENT_DESK_H

#include "verifier/agent/clerk.h"
#include "verifier/agent/jvm/options.h"

/* The library's loader, which may not be there yet. */
typedef struct {
    safejvml_loader *loader;
} StandIn;

typedef struct {
    safejvml *verifier;
    Clerk *clerk; /* may be NULL */
    bool warns, has_faulted;
} Desk;

/* What the JVM is about to run, as safejvml_warm_up takes it. */
typedef struct {
    const char *class_path, *main_class;
} Launch;

/* NULL, or what is wrong. Without a launch there is no clerk, and only then may the desk be closed. */
const char *desk_open(Desk *desk, const AgentOptions *options, unsigned release, const Launch *launch);
void desk_close(Desk *desk);

/* NULL if memory runs out, which the calls below take too. `parent` may be NULL. */
StandIn *desk_add_loader(Desk *desk, StandIn *parent, bool is_watched);
void desk_drop_loader(Desk *desk, StandIn *loader);
void desk_add_url(Desk *desk, StandIn *loader, const char *url);

/* Whether the class is sound, as far as is known yet. If not, the caller frees `*message`, which is NULL if
 * memory ran out or there is nothing new to say. What the clerk finds later, it prints. */
bool desk_check(Desk *desk, StandIn *loader, const char *name, const void *bytes, size_t size,
                char **message);

/* Waits for the clerk. The handle is then the caller's to use. */
safejvml *desk_settle(Desk *desk);

#endif
