/* Statements. As with javac, a `finally` block or a `monitorexit` is copied to each way out of its region. */
#include "tests/soundness/compiler/parts.h"

typedef struct {
    unsigned start, end;
} Range;

typedef VEC(Range) Ranges;

/* The inside of a `try` or a `synchronized`. */
struct Region {
    Region *outer;
    const Token *finally;
    bool has_monitor;
    unsigned monitor_slot;
    Ranges ranges; /* that its handlers cover, without the one still open */
    unsigned open_start;
};

static void compile_statement(Compiler *compiler);

static void close_range(Compiler *compiler, Region *region) {
    if (region->open_start < next_pc(compiler))
        VEC_PUSH(compiler->arena, &region->ranges, (Range){region->open_start, next_pc(compiler)});
    region->open_start = next_pc(compiler);
}

static void enter_region(Compiler *compiler, Region *region) {
    region->outer = compiler->routine.region;
    region->open_start = next_pc(compiler);
    compiler->routine.region = region;
}

static void run_finally(Compiler *compiler, const Region *region) {
    const Token *resume = compiler->token;
    Region *inside = compiler->routine.region;
    compiler->token = region->finally;
    compiler->routine.region = region->outer;
    compile_block(compiler);
    compiler->routine.region = inside;
    compiler->token = resume;
}

static void leave_region(Compiler *compiler, Region *region) {
    if (region->has_monitor) {
        emit1(compiler, OP_ALOAD, region->monitor_slot);
        emit(compiler, OP_MONITOREXIT);
    }
    close_range(compiler, region);
    if (region->finally)
        run_finally(compiler, region);
}

static void add_handler(Compiler *compiler, Ranges ranges, unsigned handler, const Type *caught) {
    FOR_EACH (range, ranges) {
        Text *out = new_entry(&compiler->routine.handlers);
        put2(out, range->start);
        put2(out, range->end);
        put2(out, handler);
        put2(out, caught ? class_constant(compiler, caught) : 0);
    }
}

/* A monitor's handler covers its own `monitorexit`. */
static void leave_and_rethrow(Compiler *compiler, Region *region) {
    const unsigned handler = next_pc(compiler), slot = add_local(compiler, "", NULL);
    compiler->routine.is_reachable = region->ranges.count;
    region->open_start = handler;
    emit1(compiler, OP_ASTORE, slot);
    leave_region(compiler, region);
    add_handler(compiler, region->ranges, handler, NULL);
    emit1(compiler, OP_ALOAD, slot);
    emit(compiler, OP_ATHROW);
}

static void compile_synchronized(Compiler *compiler) {
    expect(compiler, "(");
    Type *type = compile_value(compiler);
    expect(compiler, ")");
    Region region = {.has_monitor = true, .monitor_slot = add_local(compiler, "", type)};
    Label end = {0};
    emit(compiler, OP_DUP);
    emit1(compiler, OP_ASTORE, region.monitor_slot);
    emit(compiler, OP_MONITORENTER);
    enter_region(compiler, &region);
    compile_block(compiler);
    leave_region(compiler, &region);
    jump_to(compiler, OP_GOTO, &end);
    leave_and_rethrow(compiler, &region);
    compiler->routine.region = region.outer;
    place_label(compiler, &end);
}

static void compile_catch(Compiler *compiler, Ranges ranges) {
    expect(compiler, "(");
    Type *caught = read_type(compiler).type;
    const unsigned slot = add_local(compiler, next_word(compiler), caught);
    expect(compiler, ")");
    add_handler(compiler, ranges, next_pc(compiler), caught);
    compiler->routine.is_reachable = ranges.count;
    emit1(compiler, OP_ASTORE, slot);
    compile_block(compiler);
}

/* It has one `catch` or one `finally`. */
static void compile_try(Compiler *compiler) {
    const Token *clause = after_brackets(compiler->token);
    Region region = {.finally = same(clause->text, "finally") ? clause + 1 : NULL};
    Label end = {0};
    enter_region(compiler, &region);
    compile_block(compiler);
    leave_region(compiler, &region);
    jump_to(compiler, OP_GOTO, &end);
    compiler->routine.region = region.outer;
    if (skips(compiler, "catch")) {
        compile_catch(compiler, region.ranges);
    } else {
        leave_and_rethrow(compiler, &region);
        compiler->token = after_brackets(clause + 1);
    }
    place_label(compiler, &end);
}

static void compile_return(Compiler *compiler) {
    Type *type = sees(compiler, ";") ? NULL : compile_value(compiler);
    const bool is_object = type && is_reference(type), is_saved = type && compiler->routine.region;
    const unsigned slot = is_saved ? add_local(compiler, "", type) : 0;
    if (is_saved)
        emit1(compiler, is_object ? OP_ASTORE : OP_ISTORE, slot);
    for (Region *region = compiler->routine.region; region; region = region->outer)
        leave_region(compiler, region);
    if (is_saved)
        emit1(compiler, is_object ? OP_ALOAD : OP_ILOAD, slot);
    emit(compiler, is_object ? OP_ARETURN : type ? OP_IRETURN : OP_RETURN);
    for (Region *region = compiler->routine.region; region; region = region->outer)
        region->open_start = next_pc(compiler);
    expect(compiler, ";");
}

static void compile_throw(Compiler *compiler) {
    compile_value(compiler);
    emit(compiler, OP_ATHROW);
    expect(compiler, ";");
}

static void compile_if(Compiler *compiler) {
    Label otherwise = {0}, end = {0};
    expect(compiler, "(");
    compile_condition(compiler, &otherwise);
    expect(compiler, ")");
    compile_statement(compiler);
    if (sees(compiler, "else"))
        jump_to(compiler, OP_GOTO, &end);
    place_label(compiler, &otherwise);
    if (skips(compiler, "else"))
        compile_statement(compiler);
    place_label(compiler, &end);
}

/* From the condition on. A `for` has a step between that and its body. */
static void compile_loop(Compiler *compiler, const Token *body) {
    const unsigned top = next_pc(compiler);
    Label end = {0};
    compile_condition(compiler, &end);
    const Token *step = skips(compiler, ";") ? compiler->token : NULL;
    compiler->token = body;
    compile_statement(compiler);
    if (step) {
        const Token *resume = compiler->token;
        compiler->token = step;
        compile_effect(compiler);
        compiler->token = resume;
    }
    emit2(compiler, OP_GOTO, top - next_pc(compiler));
    place_label(compiler, &end);
}

static void compile_while(Compiler *compiler) {
    compile_loop(compiler, after_brackets(compiler->token++));
}

static void compile_for(Compiler *compiler) {
    const Token *body = after_brackets(compiler->token++);
    compile_statement(compiler);
    compile_loop(compiler, body);
}

static void compile_local(Compiler *compiler) {
    Type *type = read_type(compiler).type;
    const char *name = next_word(compiler);
    expect(compiler, "=");
    compile_value(compiler);
    emit1(compiler, is_reference(type) ? OP_ASTORE : OP_ISTORE, add_local(compiler, name, type));
}

static void note_line(Compiler *compiler) {
    if (!compiler->routine.is_reachable || sees(compiler, "{"))
        return;
    Text *out = new_entry(&compiler->routine.lines);
    put2(out, next_pc(compiler));
    put2(out, compiler->token->line);
}

static bool compile_keyword_statement(Compiler *compiler) {
    static const struct {
        const char *keyword;
        void (*compile)(Compiler *compiler);
    } statements[] = {{"synchronized", compile_synchronized},
                      {"try", compile_try},
                      {"return", compile_return},
                      {"throw", compile_throw},
                      {"if", compile_if},
                      {"while", compile_while},
                      {"for", compile_for}};
    for (size_t i = 0; i < COUNT_OF(statements); i++)
        if (skips(compiler, statements[i].keyword)) {
            const unsigned outer_locals = compiler->routine.locals.count;
            statements[i].compile(compiler);
            compiler->routine.locals.count = outer_locals;
            return true;
        }
    return false;
}

static void compile_statement(Compiler *compiler) {
    note_line(compiler);
    if (sees(compiler, "{")) {
        compile_block(compiler);
    } else if (!compile_keyword_statement(compiler)) {
        const bool is_local =
            find_type(compiler, compiler->token->text) && !same(compiler->token[1].text, ".");
        (is_local ? compile_local : compile_effect)(compiler);
        expect(compiler, ";");
    }
}

void compile_block(Compiler *compiler) {
    const unsigned outer_locals = compiler->routine.locals.count;
    for (expect(compiler, "{"); !skips(compiler, "}");)
        compile_statement(compiler);
    compiler->routine.locals.count = outer_locals;
}
