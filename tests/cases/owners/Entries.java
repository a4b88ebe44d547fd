// run: verify --strict
// An entry belongs to its map, wherever it is copied to.
package entries;

import java.util.*;
import java.util.stream.*;
import safejvml.*;

class Scores {
    @GuardedBy("this") private final Map<String, Integer> scores = new HashMap<>();

    synchronized void add(String k) { scores.merge(k, 1, Integer::sum); }
    synchronized int sum() { return scores.entrySet().stream().mapToInt(e -> e.getValue()).sum(); }
    synchronized List<String> names() { return scores.entrySet().stream().map(Map.Entry::getKey).collect(Collectors.toList()); }
    synchronized int best() { List<Map.Entry<String, Integer>> l = new ArrayList<>(scores.entrySet()); l.sort((a, b) -> a.getValue() - b.getValue()); return l.get(0).getValue(); }
    int late() { List<Map.Entry<String, Integer>> l; synchronized (this) { l = new ArrayList<>(scores.entrySet()); } return l.get(0).getValue(); } // expect: missing-lock
}

class Use {
    static int local() { Map<String, Integer> m = new HashMap<>(); return new ArrayList<>(m.entrySet()).get(0).setValue(1); }
    static void stream(@Owned("readonly") Map<String, String> m) { m.entrySet().stream().forEach(e -> e.setValue("")); } // expect: readonly-write
    static void copy(@Owned("readonly") Map<String, String> m) { for (Map.Entry<String, String> e : new ArrayList<>(m.entrySet())) e.setValue(""); } // expect: readonly-write
    static void added(@Owned("readonly") Map<String, String> m) { List<Map.Entry<String, String>> l = new ArrayList<>(); l.add(m.entrySet().iterator().next()); l.get(0).setValue(""); } // expect: readonly-write
    static void given(@Owned("thisThread") List<Map.Entry<String, String>> l) { l.get(0).setValue(""); } // expect: undeclared
    static void first(@Owned("readonly") TreeMap<String, String> m) { m.subMap("a", "b").clear(); } // expect: readonly-write
}
