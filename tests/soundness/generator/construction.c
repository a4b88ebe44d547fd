/* The plot of construction. The first actor makes a sensor, which needs no lock until it is published; the
 * others use the latest one. A fault publishes it before its constructor is done. */
#include "tests/soundness/generator/source.h"

static const char *const publish = "latest = this;";

/* Directly, through a method, or through the constructor of the superclass. */
static void leak(Code constructor, SourceClass *base) {
    const char *name = constructor.class->name;
    const unsigned way = pick(constructor.generator, 4);
    if (way == 0) {
        say(constructor, "%s", publish);
    } else if (way == 1) {
        say(add_method(constructor.class, "private void announce()"), "%s", publish);
        say(constructor, "announce();");
    } else if (way == 2) {
        say(add_method(base, "%s()", base->name), "%s.latest = (%s) this;", name, name);
    } else {
        say(add_method(base, "%s()", base->name), "announce();");
        add_method(base, "void announce()");
        say(add_method(constructor.class, "void announce()"), "%s", publish);
    }
}

static void use_latest(Code code, const SourceClass *class, bool is_final) {
    const char *sensor = add_variable(code, class->name, "%s.latest", class->name);
    say(code, "if (%s != null) {", sensor);
    if (is_final)
        say(code, "if (%s.n < 0) { }\n}", sensor);
    else
        say(code, "synchronized (%s) {\n%s.n = 1;\n}\n}", sensor, sensor);
}

void plot_construction(Generator *generator) {
    SourceClass *base = add_class(generator, fresh_name(generator, "Device"), "@Owners(\"self\") class %s");
    SourceClass *class = add_class(generator, fresh_name(generator, "Sensor"),
                                   spell(generator, "@Owners(\"self\") class %%s extends %s", base->name));
    const bool is_final = chance(generator, 40), publishes_itself = chance(generator, 40);
    add_field(class, "static volatile %s latest", class->name);
    add_field(class, "%sint n", is_final ? "final " : ONE_OF(generator, "", "@GuardedBy(\"this\") "));
    const Code constructor = add_method(class, "%s()", class->name), maker = generator->actors[0];
    if (slips(generator, "published-too-early"))
        leak(constructor, base);
    say(constructor, "n = 1;");
    if (publishes_itself)
        say(constructor, "%s", publish);
    const char *sensor = add_variable(maker, class->name, "new %s()", class->name);
    if (!is_final && (!publishes_itself || slips(generator, "write-after-publication")))
        say(maker, "%s.n = 1;", sensor);
    say(maker, "%s.latest = %s;", class->name, sensor);
    for (unsigned i = 0; i < generator->actor_count; i++)
        use_latest(generator->actors[i], class, is_final);
}
