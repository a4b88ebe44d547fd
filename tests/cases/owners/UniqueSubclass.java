// run: verify --strict
// verdict: proved
// A new object is unique as an instance of its superclass too.
package uniquesubclass;

import safejvml.*;

@Owners("o")
class Part { int n; }

@Owners("p")
class Special extends @Owned("p") Part { }

class Use {
    static @Owned("unique") Part plain() { return new Part(); }
    static @Owned("unique") Part special() { return new Special(); }
}
