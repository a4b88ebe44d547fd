// run: verify --strict
// says: return a copy
package returnedcontainer;

import java.util.*;
import safejvml.*;

class Shelf {
    private final @Owned("this") List<String> names = new ArrayList<>();

    synchronized void add(String name) { names.add(name); }
    synchronized List<String> names() { return names; } // expect: escape|undeclared
    synchronized List<String> copy() { return new ArrayList<>(names); }
}
