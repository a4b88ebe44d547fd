/* Channels. Each is a class with the static methods `send` and `receive`. */
#include "tests/soundness/generator/parts.h"

typedef struct {
    Channel *channel;
    const char *annotation;
    Code send, receive;
} Ends;

static void use_volatile(Ends ends) {
    add_field(ends.channel->class, "static volatile %sPart slot", ends.annotation);
    say(ends.send, "slot = part;");
    say(ends.receive, "return slot;");
}

static void use_slot_under_lock(Ends ends, const char *lock, const char *slot) {
    say(ends.send, "synchronized (%s) {\n%s = part;\n}", lock, slot);
    say(ends.receive, "synchronized (%s) {\nreturn %s;\n}", lock, slot);
}

static void use_guarded_static(Ends ends) {
    SourceClass *class = ends.channel->class;
    add_field(class, "static %sPart slot", ends.annotation);
    use_slot_under_lock(ends, spell(class->generator, "%s.class", class->name), "slot");
}

static void use_array(Ends ends) {
    add_field(ends.channel->class, "static final %sPart @Owned(\"self\") [] SLOTS = new Part[1]",
              ends.annotation);
    use_slot_under_lock(ends, "SLOTS", "SLOTS[0]");
}

static void use_box(Ends ends) {
    const Channel *channel = ends.channel;
    declare_box(channel->class->generator);
    add_field(channel->class, "static final @Owned({\"self\", \"%s\"}) Box BOX = new Box()",
              *channel->owner ? channel->owner : "self");
    use_slot_under_lock(ends, "BOX", "BOX.item");
}

/* A unique field is moved by loading and overwriting it under one hold of its lock. */
static void move_slot(Code take, Channel *channel) {
    Generator *generator = take.generator;
    const char *between = slips(generator, "take-on-one-path")    ? "if (Main.coin) "
                          : slips(generator, "take-in-two-holds") ? "}\nsynchronized (this) {\n"
                                                                  : "";
    const bool waits = slips(generator, "take-across-wait"),
               clears = !slips(generator, "take-without-clearing");
    channel->duplicates = *between || waits || !clears;
    say(take, "Part part = null;\nsynchronized (this) {\npart = slot;");
    if (waits)
        say_wait(take, "this");
    if (clears)
        say(take, "%sslot = null;", between);
    say(take, "}\nreturn part;");
}

static void use_mailbox(Ends ends) {
    SourceClass *class = ends.channel->class;
    add_field(class, "static final %s INSTANCE = new %s()", class->name, class->name);
    add_field(class, "private %sPart slot", ends.annotation);
    say(add_method(class, "synchronized void put(%sPart part)", ends.annotation), "slot = part;");
    if (strcmp(ends.channel->owner, "unique") == 0)
        move_slot(add_method(class, "%sPart take()", ends.annotation), ends.channel);
    else
        say(add_method(class, "synchronized %sPart take()", ends.annotation), "return slot;");
    say(ends.send, "INSTANCE.put(part);");
    say(ends.receive, "return INSTANCE.take();");
}

Channel add_channel(Generator *generator, const char *owner) {
    static void (*const kinds[])(Ends) = {use_mailbox, use_volatile,       use_volatile,
                                          use_array,   use_guarded_static, use_box};
    declare_parts(generator);
    Channel channel = {add_class(generator, fresh_name(generator, "Channel"), "@Owners(\"self\") class %s"),
                       owner, false};
    Ends ends = {&channel, .annotation = owned(generator, owner)};
    ends.send = add_method(channel.class, "static void send(%sPart part)", ends.annotation);
    ends.receive = add_method(channel.class, "static %sPart receive()", ends.annotation);
    kinds[strcmp(owner, "unique") == 0 ? 0 : pick(generator, COUNT_OF(kinds))](ends);
    return channel;
}

void send_part(Code code, Channel channel, Part part) {
    say(code, "%s.send(%s);", channel.class->name, part.variable);
}

Part open_received(Code code, Channel channel, bool has_next) {
    const char *variable = add_variable(code, "Part", "%s.receive()", channel.class->name);
    say(code, "if (%s != null) {", variable);
    return (Part){variable, channel.owner, has_next};
}
