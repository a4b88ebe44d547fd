// run: verify --strict
// The deep methods of Arrays read the arrays in an array, and those may have other owners.
package deepreads;

import java.util.*;
import safejvml.*;

@Owners("self")
class Grid {
    private final int @Owned("this") [] row = new int[2];
    private final int @Owned("this") [] @Owned("this") [] cells = new int[2][2];
    private final @Owned("this") List<String> names = new ArrayList<>();

    String printed() { return Arrays.deepToString(new int[][] {row}); } // expect: missing-lock
    int hashed() { return Arrays.deepHashCode(new Object[] {new Object[] {row}}); } // expect: missing-lock
    boolean second() { return Arrays.deepEquals(new int[0][], new int[][] {row}); } // expect: missing-lock
    boolean objects() { return Objects.deepEquals(new int[][] {row}, null); } // expect: missing-lock
    boolean lists() { return Arrays.equals(new Object[1], new Object[] {names}); } // expect: missing-lock
    void referred() { Optional.of(new int[][] {row}).map(Arrays::deepToString); } // expect: missing-lock|undeclared
    void filledLater() {
        Object[] all = new Object[1];
        for (int i = 0; i < 2; i++) { Arrays.deepToString(all); all[0] = row; } // expect: missing-lock
    }
    private static String show(Object[] any) { return Arrays.deepToString(any); } // expect: undeclared
    String helped() { return show(new int[][] {row}); }
    private static String list(List<?> any) { return any.toString(); }
    String nested() { List<List<String>> l = new ArrayList<>(); l.add(names); return list(l); } // expect: missing-lock

    String shallow() { return Arrays.toString(new int[][] {row}); }
    synchronized String locked() { return Arrays.deepToString(cells); }
    static String local() { return Arrays.deepToString(new String[][] {{"a"}}); }
}
