// run: verify --strict
// verdict: proved
// The locked value is null until the loop's second round.
package nullthenlocked;

import safejvml.*;

@Owners("self")
class Item {
    int n;

    static void last(Item item) {
        Item older = null, newer = null;
        for (int i = 0; i < 2; i++) { older = newer; newer = item; }
        synchronized (older) { older.n = 1; }
    }
}
