#include "verifier/report/rule_help.h"

static const char GUARDS[] = "docs/rules/guards.md";
static const char PAIRING[] = "docs/rules/pairing.md";
static const char ORDER[] = "docs/rules/order.md";
static const char OWNERS[] = "docs/rules/owners.md";
static const char PHASES[] = "docs/rules/phases.md";
static const char DECLARATIONS[] = "docs/rules/declarations.md";
static const char AUDIT[] = "docs/rules/audit.md";

static const RuleHelp HELP[RULE_COUNT] = {
    [RULE_UNGUARDED_ACCESS] =
        {"A guarded field or array is touched without its lock",
         "Another thread may touch it at the same time, so an update can be lost, or a stale value read.",
         "Hold the lock around the access, or declare that the method's callers hold it.", GUARDS},
    [RULE_MISSING_LOCK] =
        {"A call lacks a lock that the callee requires",
         "The callee relies on its caller for the lock, and so touches guarded state without it.",
         "Hold the lock around the call, or declare that the calling method requires it too.", GUARDS},
    [RULE_UNBALANCED_LOCK] = {"A lock is not released on every way out",
                              "The next thread that wants the lock waits for ever.",
                              "Release it in a finally block that starts right after it is taken.", PAIRING},
    [RULE_BAD_OVERRIDE] = {"An override demands more than the method that it overrides",
                           "Callers go by the parent's declaration, so they do not meet the demand.",
                           "Take the lock inside the override, or declare the same on the parent.",
                           DECLARATIONS},
    [RULE_BAD_DECLARATION] =
        {"A declaration names nothing, or a lock that can change",
         "What it was meant to protect is not checked, or two threads may lock different objects.",
         "Correct the name, and keep each lock in a final field.", DECLARATIONS},
    [RULE_MALFORMED_CLASS] = {"A class file cannot be read",
                              "Its code was not checked, so nothing is proved of what it can reach.",
                              "Build or fetch the file again.", "docs/commands.md"},
    [RULE_LOCK_ORDER] = {"A lock is taken against the declared order",
                         "A thread that keeps to the order can hold this lock and want the other, and then "
                         "both wait for ever.",
                         "Take the lock of the higher level first, or release one before taking the other.",
                         ORDER},
    [RULE_LEVEL_CYCLE] = {"The declared lock levels go round in a circle",
                          "Such levels allow every order, and so prevent no deadlock.",
                          "Drop one of the relations, and change the code that needs it.", ORDER},
    [RULE_WAIT_HOLDING_LOCK] = {"A thread waits on one lock while it holds another",
                                "Waiting releases only the first. If the thread that is to wake it needs the "
                                "other, both wait for ever.",
                                "Release the other lock before waiting.", ORDER},
    [RULE_OWNER_MISMATCH] = {"An object would change its owner",
                             "Two parts of the program would then protect it with different locks.",
                             "Declare the same owner on both sides, or pass a copy.", OWNERS},
    [RULE_ESCAPE] = {"An encapsulated, thread-local, lent or given-away object gets out",
                     "Whoever gets it can use it without the protection that its owner promises.",
                     "Hand out a copy, or make the object shared, with a lock of its own.", OWNERS},
    [RULE_READONLY_WRITE] = {"A read-only object is written", "Other threads read it without a lock.",
                             "Write to a copy, or give the object a lock.", OWNERS},
    [RULE_UNDECLARED] =
        {"No declaration covers a field, an array or a call",
         "It may be safe, but the strict check cannot prove that.",
         "Declare a guard or an owner, make the field final or volatile, or mark it as trusted.",
         DECLARATIONS},
    [RULE_DEADLOCK] = {"Locks are taken in a cycle",
                       "Each thread can hold one of the locks and wait for the next, for ever.",
                       "Take these locks in one order everywhere, or never one inside the other.", AUDIT},
    [RULE_RACE] =
        {"Threads likely race on a field",
         "Nothing declares its guard, but the code shows that it is shared, and this access has no lock in "
         "common "
         "with another.",
         "Hold one lock at every access, and declare it with GuardedBy; or use a volatile or atomic field.",
         AUDIT},
    [RULE_WRONG_PHASE] = {"A field or method is used outside its interval",
                          "Outside the interval, other threads may use the field without a lock.",
                          "Move the use into the interval, or guard the field with a lock.", PHASES},
};

const RuleHelp *rule_help(Rule rule) {
    return &HELP[rule];
}
