// The result of a stream does not hold the stream's functions.
package streamresult;

import java.util.*;
import java.util.stream.*;
import safejvml.*;

class A {
    @GuardedBy("this") int limit;
    synchronized List<Integer> list(List<Integer> xs) { return xs.stream().filter(x -> x < limit).collect(Collectors.toList()); }
    synchronized Optional<Integer> first(List<Integer> xs) { return xs.stream().filter(x -> x < limit).findFirst(); }
    synchronized Object[] array(List<Integer> xs) { return xs.stream().map(x -> x + limit).toArray(); }
    synchronized String joined(List<Integer> xs) { return xs.stream().map(x -> "" + limit).collect(Collectors.joining()); }
}
