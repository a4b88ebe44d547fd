/* Which constructors keep `this` to themselves. */
#ifndef JDK_STUBS_GENERATE_QUIET_H
#define JDK_STUBS_GENERATE_QUIET_H

#include "jdk-stubs/generate/jdk.h"

/* True only if the constructor does nothing with `this` but use its fields, lock it, store it in its own
 * fields, and call constructors and private or final methods on it that are quiet too. */
bool constructor_is_quiet(const Jdk *jdk, const ClassFile *file, const MemberInfo *constructor);

#endif
