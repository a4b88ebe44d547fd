/* The plot of sharing. The first actor has a part of its own, and publishes another, which all then use. A
 * fault lets two threads disagree about an object's owner. */
#include "tests/soundness/generator/parts.h"

static const char *channel_owner(Generator *generator) {
    if (slips(generator, "thread-local-channel"))
        return "thisThread";
    if (slips(generator, "undeclared-channel"))
        return "";
    return ONE_OF(generator, "self", "self", "world:Main.parts", "readonly", "readonly");
}

/* Goes on in a method of a shared object, which holds its own lock. */
static Code enter_keeper(Code actor) {
    Generator *generator = actor.generator;
    SourceClass *class = add_class(generator, fresh_name(generator, "Keeper"), "@Owners(\"self\") class %s");
    add_field(class, "static final %s INSTANCE = new %s()", class->name, class->name);
    say(actor, "%s.INSTANCE.work();", class->name);
    return add_method(class, "synchronized void work()");
}

/* The fault that it would be to send this part, if a race can come of it. */
static const char *leak_of(Part part, Channel channel) {
    const bool is_frozen = strcmp(channel.owner, "readonly") == 0;
    return is_owned_by(part, "thisThread")              ? "leak-thread-local"
           : is_owned_by(part, "this")                  ? "leak-encapsulated"
           : is_owned_by(part, "readonly") == is_frozen ? NULL
                                                        : "wrong-owner";
}

static void publish(Code code, Channel channel, bool has_next) {
    Generator *generator = code.generator;
    const char *owner = ONE_OF(generator, "thisThread", "thisThread", "this", "this", "self", "readonly");
    if (strcmp(owner, "this") == 0)
        code = enter_keeper(code);
    const Part mine = declared_part(code, owner, has_next);
    const char *leak = leak_of(mine, channel);
    const bool leaks = leak && slips(generator, leak);
    const Part sent =
        leaks ? mine : (chance(generator, 50) ? new_part : declared_part)(code, channel.owner, has_next);
    send_part(code, channel, relay(code, sent, channel.owner));
    use_part(code, relay(code, mine, owner));
    if (!leaks)
        use_part(code, sent);
}

static void consume(Code code, Channel channel, bool has_next) {
    Generator *generator = code.generator;
    const Part part = open_received(code, channel, has_next);
    const char *other = is_owned_by(part, "readonly") ? "self" : "readonly";
    const char *owner = slips(generator, "wrong-owner")    ? other
                        : slips(generator, "claim-shared") ? ONE_OF(generator, "thisThread", "unique")
                                                           : part.owner;
    use_part(code, relay(code, part, owner));
    say(code, "}");
}

void plot_sharing(Generator *generator) {
    const Channel channel = add_channel(generator, channel_owner(generator));
    const bool has_next = chance(generator, 25);
    publish(generator->actors[0], channel, has_next);
    for (unsigned i = 1; i < generator->actor_count; i++)
        consume(generator->actors[i], channel, has_next);
}
