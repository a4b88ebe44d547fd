// A sequential stream that ends under the lock runs its functions under it.
package streams;

import java.util.*;
import java.util.stream.*;
import safejvml.*;

class Scores {
    @GuardedBy("this") int limit;
    @GuardedBy("this") final List<Integer> scores = new ArrayList<>();

    synchronized int collected() {
        return scores.stream().filter(x -> x < limit).sorted((a, b) -> limit).collect(Collectors.toList()).size();
    }
    synchronized int summed() { return scores.stream().mapToInt(x -> x * limit).sum(); }
    synchronized int ranged() {
        return IntStream.range(0, 9).map(i -> scores.get(i)).boxed().reduce(0, (a, b) -> a + limit);
    }
    synchronized Map<Integer, Long> grouped() {
        return scores.stream().collect(Collectors.groupingBy(x -> x / limit, Collectors.counting()));
    }
    synchronized Map<Integer, Integer> mapped() {
        return scores.stream().collect(Collectors.toMap(x -> x, x -> limit));
    }
    synchronized int best() {
        return scores.stream().max(Comparator.comparing(x -> x % limit)).map(x -> x + limit).orElse(0);
    }
    synchronized boolean ofArray(String[] xs) {
        return Arrays.stream(xs).anyMatch(x -> limit > 0) && Stream.of(xs).noneMatch(x -> limit > 0);
    }

    synchronized Stream<Integer> lazy(List<Integer> xs) {
        return xs.stream().filter(x -> x < limit); // expect: unguarded-access
    }
    synchronized Iterator<Integer> iterator(List<Integer> xs) {
        return xs.stream().filter(x -> x < limit).iterator(); // expect: unguarded-access
    }
    synchronized long parallelLater(List<Integer> xs) {
        return xs.stream().filter(x -> x < limit).parallel().count(); // expect: unguarded-access
    }
    synchronized long given(Stream<Integer> xs) {
        return xs.filter(x -> x < limit).count(); // expect: unguarded-access
    }
    synchronized long concatParallel(List<Integer> xs) {
        return Stream.concat(xs.stream().filter(x -> x < limit), xs.parallelStream()).count(); // expect: unguarded-access
    }
    synchronized long supported(List<Integer> xs) {
        return StreamSupport.stream(xs.spliterator(), true).filter(x -> x < limit).count(); // expect: unguarded-access
    }
    synchronized long byAlias(List<Integer> xs) {
        Stream<Integer> s = xs.stream(); s.parallel(); return s.filter(x -> x < limit).count(); // expect: unguarded-access
    }
    synchronized long byHead(List<Integer> xs) {
        Stream<Integer> s = xs.stream(), t = s.filter(x -> x < limit); s.parallel(); return t.count(); // expect: unguarded-access
    }
    synchronized Object parallelCollector(List<Integer> xs) {
        return xs.parallelStream().collect(Collectors.groupingBy(x -> x / limit)); // expect: unguarded-access
    }
    long endedOutside(List<Integer> xs) {
        Stream<Integer> s; synchronized (this) { s = xs.stream().filter(x -> x < limit); } return s.count(); // expect: unguarded-access
    }
}
