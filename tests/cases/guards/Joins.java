// Two names stay one object after a join only if they were on every path.
package joins;

import java.util.*;
import safejvml.*;

class Account {
    @GuardedBy("this") int balance;
    Account next;
    final Account parent = find();

    static volatile Account latest;
    static Account find() { return latest; }

    static void chosen(Account a, Account b, boolean first) {
        Account c = first ? a : b; synchronized (c) { c.balance++; }
    }
    static void both(Account a, Account b, boolean first) {
        Account x, y; if (first) { x = a; y = a; } else { x = b; y = b; } synchronized (x) { y.balance++; }
    }
    static void walk(Account a) { for (; a != null; a = a.next) synchronized (a) { a.balance++; } }
    static void each(Account[] all) { for (Account a : all) synchronized (a) { a.balance++; } }
    static void cast(Object o) { synchronized (o) { ((Account) o).balance++; } }
    static void checked(Account a) { synchronized (Objects.requireNonNull(a)) { a.balance++; } }
    void up() { synchronized (parent) { parent.balance++; } }

    static void crossed(Account a, Account b, boolean first) {
        Account x = first ? a : b, y = first ? b : a; synchronized (x) { y.balance++; } // expect: unguarded-access
    }
    static void reassigned(Account a, Account b, boolean swap) {
        synchronized (a) { if (swap) a = b; a.balance++; } // expect: unguarded-access
    }
    static void walkUnderHead(Account a) {
        synchronized (a) { for (; a != null; a = a.next) a.balance++; } // expect: unguarded-access
    }
    static void previous(Account[] all) {
        Account last = null; for (Account a : all) { synchronized (a) { if (last != null) last.balance++; } last = a; } // expect: unguarded-access
    }
    static void swapped(Account a, Account b) {
        synchronized (a) { for (int i = 0; i < 2; i++) { a.balance++; Account t = a; a = b; b = t; } } // expect: unguarded-access
    }
    static void element(Account[] all) { synchronized (all[0]) { all[0].balance++; } } // expect: unguarded-access
    static void calledTwice() { synchronized (find()) { find().balance++; } } // expect: unguarded-access
    void loadedTwice() { synchronized (next) { next.balance++; } } // expect: unguarded-access
    void ancestors() {
        synchronized (parent) { for (Account a = parent; a != null; a = a.parent) a.balance++; } // expect: unguarded-access
    }
}
