// run: verify
// expect-somewhere: bad-declaration
// says: did you mean 'high'?
// says: 'lwo' is neither a level nor a lock
package misnamed;

import safejvml.*;

@LockLevel(name = "high")
@LockLevel(name = "low", below = "hihg")
class Service {
    @Locks("lwo") void small() { }
}
