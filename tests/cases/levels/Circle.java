// run: verify
// expect-somewhere: level-cycle
// says: Ring.a < Ring.b < Ring.c < Ring.a
package circle;

import safejvml.*;

@LockLevel(name = "a", below = "b")
@LockLevel(name = "b", below = "c")
@LockLevel(name = "c", below = "a")
class Ring { }
