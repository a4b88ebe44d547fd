/* The engine's part that follows intervals, while it makes a timeline. Private to this folder. */
#ifndef VERIFIER_FLOW_TIMING_H
#define VERIFIER_FLOW_TIMING_H

#include "verifier/flow/flow.h"
#include "verifier/flow/timeline.h"

struct Timing {
    Chronicle *chronicle;
    VEC(const Times *) at; /* by fact */
    VEC(Reach) lost;       /* by fact */
    VEC(Mishap) mishaps;
    Course course;        /* of the method, so far */
    Position *positions;  /* by slot: what the ints that this block has pushed are */
    Position operands[3]; /* the top of the stack before the instruction, the top first */
    ValueId top;          /* the value there */
    Reach wrapped;        /* objects that a callee may have put into something that is not followed */
    Reach excused;        /* for the leak in progress: what gets out only by being started */
    Reach starting;       /* for the call in progress: the very thread that it starts */
    const Call *call;     /* the one that the instruction makes */
    Course called;        /* what that does */
};

typedef bool NoteTest(Flow *flow, const Note *note, const void *context);
typedef bool PathTest(Flow *flow, const Path *path, const void *context);

/* times.c */
bool position_equal(const Position *left, const Position *right);
Times *times_change(Flow *flow); /* gives the frame a copy to change */
void times_add(Flow *flow, Note note);
void times_forget(Flow *flow, NoteTest *test, const void *context);
bool note_mentions(Flow *flow, const Note *note, PathTest *test, const void *context);
bool join_times(Flow *flow, Block *block, const Times *other);

/* timeline.c */
Course course_of_method(Chronicle *chronicle, const Method *method);
Course course_of_dispatch(Chronicle *chronicle, const Dispatch *dispatch);
Course course_of_lambda(Chronicle *chronicle, const Lambda *lambda);

/* timing.c */
const Times *timing_start(Flow *flow);
void timing_start_pass(Timing *timing);
bool transfer_in_time(Flow *flow); /* in place of `transfer` */
void timing_fact(Flow *flow, const Fact *fact);
void note_possible_start(Flow *flow, Reach started);
void timing_lose(Flow *flow, Reach lost);
void add_mishap(Flow *flow, MishapKind kind, Reach reach);
void reach_stage(Flow *flow, Stage stage, Path path);
Path name_of_value(Flow *flow, ValueId value);
Reach reach_of_path(Flow *flow, const Path *path);
Reach idle_threads(const Flow *flow);

/* timing_calls.c */
Reach bit_of(Flow *flow,
             const Path *name); /* 0 unless the name is that of the very object that a bit stands for */
void timing_call(Flow *flow, const Fact *fact, const Call *call);
void timing_leak(Flow *flow, const Call *call, Reach leaked);
void timing_returned(Flow *flow, const Fact *fact);
void timing_lambda(Flow *flow, const Fact *fact);
bool is_future_of_task(Flow *flow, const Note *note, ValueId value);
void forget_future(Flow *flow, ValueId value);

/* timing_loops.c */
bool is_followed_container(Flow *flow, Slot slot);
void reach_stage_of_all(Flow *flow, Stage stage, ValueId container);
void forget_containers(Flow *flow, Reach reach);
void forget_containers_given(Flow *flow, const Fact *call);
void follow_positions(Flow *flow, const Fact *fact);
void timing_branch(Flow *flow, bool jumps);
bool calls_stub(const Fact *call, const char *name, const char *parameters);
const Note *element_at(const Times *times, const Path *container, const Position *index);
void place_element(Flow *flow, Path container, Position index, Path element);

/* timing_pairs.c */
bool names_tasks(const Chronicle *chronicle);
void begin_pairs(Flow *flow, Slot tasks, Position counter);
bool is_paired_at_counter(Flow *flow, const Note *pair);
void follow_lists(Flow *flow, const Fact *call);
void end_paired_tasks(Flow *flow, Path handles);
bool has_paired_task_ended(Flow *flow, Path tasks, const Position *index);

/* timing_batches.c */
void begin_batch(Flow *flow, ValueId container);
void extend_batch(Flow *flow, const Fact *fact); /* after it has put its second operand in its first */
void forget_batches_of(Flow *flow, Reach tasks);
void follow_batches(Flow *flow, const Fact *call);

#endif
