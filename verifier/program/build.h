/* The steps of program_build, and what they share. Private to this folder. */
#ifndef VERIFIER_PROGRAM_BUILD_H
#define VERIFIER_PROGRAM_BUILD_H

#include "verifier/program/program.h"

/* index.c */
void index_classes(Program *program, const Sources *sources);
Class *program_mention(Program *program, Name name); /* makes a class at its first mention */
Class *program_class(Program *program, Name name);   /* and connects it to its supertypes */
Class *program_class_of_type(Program *program, const char *type);
void program_reject(Program *program, Class *class, uint32_t offset, const char *cause);

/* hierarchy.c */
void connect_class(Program *program, Class *class);
void connect_nests(Program *program);

/* members.c */
void read_members(Program *program);

/* declare.c */
void adopt_specs(Program *program, Class *class);
void declare_members(Program *program);
void declare_external(Program *program, Method *method);
void check_spec_classes(Program *program);
bool specs_mention_method(const Program *program, Name name);
const MethodDecl *find_contract(const Program *program, const Class *class, Name name, Name descriptor,
                                Class **declarer);

/* resolve.c */
Field *declared_field(const Class *class, MemberRef ref); /* these two change nothing, and may give NULL */
Method *declared_method(const Class *class, MemberRef ref);
Field *resolve_field(Program *program, Class *class, MemberRef ref, bool is_static);
Method *resolve_method(Program *program, Class *class, MemberRef ref, bool is_static);
Method *external_method(Program *program, Class *class, Name name, Name descriptor, bool is_static);

/* The first changes only the method, and leaves those with an unread parent to the second. */
void find_read_parents(const Program *program, Arena *arena, Method *method);
void find_overriding(Program *program, Class *class);

/* prelink.c: for each class, by id, the uses that link_code still has to see. */
typedef struct {
    uint16_t method;
    Use use;
} OpenUse;

typedef VEC(OpenUse) OpenUses;

OpenUses *prelink_classes(Program *program);
MethodLink *new_method_link(Arena *arena, const Class *user, Class *named, Method *resolved);
bool needs_dispatch(const MethodLink *link);

/* link.c */
void link_code(Program *program);

/* callbacks.c: `overridden` has the methods of the JDK, or of a stubbed library, that the program overrides,
 * as name -> Methods. */
void index_overridden(Program *program, Map *overridden);
void find_callbacks(Program *program, const Map *overridden, Method *method);

/* targets.c */
Dispatch *dispatch_for(Program *program, Class *receiver, Method *resolved);
void find_targets(Program *program);

/* stirring.c */
void find_stirring(Program *program);

/* stability.c */
void find_stable_fields(Program *program);

#endif
