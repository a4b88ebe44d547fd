// run: verify --strict
// Method references to the JDK, and functions that it keeps, respect owners too.
package references;

import java.util.*;
import java.util.concurrent.*;
import java.util.function.*;
import java.util.stream.*;
import safejvml.*;

@Owners("o") class Item { int n; @Requires("this") int bump() { return n++; } }

class Use {
    static volatile Object any;

    static void copy(@Owned("thisThread") List<@Owned("self") Item> l) { List<Item> c = new ArrayList<>(); l.forEach(c::add); c.get(0).n++; } // expect: unguarded-access
    static void copyAll(@Owned("thisThread") List<@Owned("thisThread") List<@Owned("self") Item>> l) { List<Item> c = new ArrayList<>(); l.forEach(c::addAll); c.get(0).n++; } // expect: unguarded-access|undeclared
    static void put(@Owned("thisThread") Map<String, @Owned("self") Item> m) { Map<String, Item> c = new HashMap<>(); m.forEach(c::put); c.get("").n++; } // expect: unguarded-access|undeclared
    static void putFrozen(@Owned("thisThread") Map<String, @Owned("readonly") Item> m, ConcurrentMap<String, @Owned("self") Item> to) { m.forEach(to::put); } // expect: owner-mismatch|undeclared
    static void get(@Owned("thisThread") List<@Owned("thisThread") Item> l) { IntFunction<Item> f = l::get; any = f.apply(0); } // expect: escape|undeclared
    static void unbound(@Owned("thisThread") List<@Owned("self") List<String>> l) { l.forEach(List::clear); } // expect: missing-lock
    static void printed(@Owned("thisThread") List<@Owned("self") List<String>> l) { l.forEach(System.out::println); } // expect: missing-lock
    static void sorted(@Owned("thisThread") List<@Owned("self") Item> l) { l.sort(Comparator.comparingInt(Item::bump)); } // expect: missing-lock
    static void nested(@Owned("thisThread") List<@Owned("self") List<String>> l) { System.out.println(l); } // expect: missing-lock
    static void viaObject(@Owned("self") List<String> l) { show(l); } // expect: missing-lock|undeclared
    static void nestedViaObject(@Owned("thisThread") List<@Owned("self") List<String>> l) { show(l); } // expect: missing-lock|undeclared
    static void castInHelper(@Owned("thisThread") List<String> l) { clear(l); }
    private static void clear(Object o) { ((List<?>) o).clear(); } // expect: undeclared
    static String show(Object o) { return o.toString(); }
    static void formatted(@Owned("self") List<String> l) { String.format("%s", l); } // expect: missing-lock|undeclared
    static void optional(@Owned("self") Item i) { Optional.of("").flatMap(s -> Optional.of(i)).get().n++; } // expect: unguarded-access|undeclared
    static void orElse(@Owned("self") Item i) { Optional.of(new Item()).orElseGet(() -> i).n++; } // expect: unguarded-access
    static void replaced(@Owned("self") Item i) { List<Item> l = new ArrayList<>(); l.add(new Item()); l.replaceAll(x -> i); l.get(0).n++; } // expect: unguarded-access
    static void grouped(@Owned("thisThread") List<@Owned("self") Item> l) { l.stream().collect(Collectors.groupingBy(i -> "")).get("").get(0).n++; } // expect: undeclared|unguarded-access
    static void generated(@Owned("self") Item i) { Stream.generate(() -> i).findFirst().get().n++; } // expect: undeclared|unguarded-access
    static void intoShared(@Owned("self") List<String> l) { Stream.of("").collect(Collectors.toCollection(() -> l)); } // expect: undeclared|missing-lock|escape
    static void setAll(@Owned("self") Item i) { Item[] a = new Item[1]; Arrays.setAll(a, k -> i); a[0].n++; } // expect: unguarded-access
    static void intoArray(String @Owned("readonly") [] a) { Stream.of("").toArray(n -> a); } // expect: readonly-write|undeclared
    static void futureTwice(Executor e) { Item i = new Item(); CompletableFuture.runAsync(() -> i.n++).thenRunAsync(() -> { }); }
}
