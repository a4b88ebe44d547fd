// run: verify --strict
// verdict: proved
// needs: java 16
package records;

import java.util.*;

record Point(int x, String label) { }

class Records {
    static String distinct() {
        Set<Point> points = new HashSet<>(List.of(new Point(1, "a"), new Point(2, "b")));
        return points.contains(new Point(1, "a")) + " in " + points;
    }
}
