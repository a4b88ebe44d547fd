// run: verify --strict
// verdict: proved
// Records, patterns and the collections of recent Java.
package modern;

// needs: java 17
import java.util.*;
import java.util.stream.*;
import safejvml.*;

@Owners("o") class Item { int n; }
sealed interface Shape permits Circle, Square { }
record Circle(int radius) implements Shape { }
record Square(int side, String name) implements Shape { }
record Handle(@Owned("self") Item item) { }

@Owners("self")
class Board {
    private static final List<String> NAMES = List.of("a", "b");
    private static final Map<String, Integer> CODES = Map.of("a", 1);
    private final List<Shape> shapes = new ArrayList<>();
    private final @Owned("this") List<@Owned("this") Item> items = new ArrayList<>();

    synchronized void add(Shape s) { shapes.add(s); }
    synchronized int area() { var n = 0; for (var s : shapes) if (s instanceof Square q) n += q.side(); return n; }
    synchronized List<Shape> copy() { return List.copyOf(shapes); }
    synchronized List<String> names() { return shapes.stream().map(Object::toString).toList(); }
    synchronized void first() { items.stream().findFirst().ifPresent(i -> i.n++); items.stream().toList().get(0).n++; }
    int use() { return copy().size() + names().size() + NAMES.size() + CODES.get("a"); }
    static String show(Square s) { return switch (s.name()) { case "a" -> s + "!"; default -> "" + s.equals(s) + s.hashCode(); }; }
    static void touch(Handle h) { Item i = h.item(); synchronized (i) { i.n++; } }
}
