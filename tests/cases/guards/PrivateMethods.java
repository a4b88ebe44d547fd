// A private method holds what all its callers hold.
package privatemethods;

import java.io.*;
import safejvml.*;

class Tree implements Serializable {
    private static final Object LOCK = new Object();
    @GuardedBy("LOCK") private static int trees;
    @GuardedBy("this") private int size;

    synchronized void add() { grow(3); bump(this); }
    private void grow(int n) { size++; if (n > 0) shrink(n - 1); }
    private void shrink(int n) { size--; grow(n); }
    private static void bump(Tree tree) { tree.size++; }
    static void count() { synchronized (LOCK) { counted(); } }
    private static void counted() { trees++; }

    synchronized void locked() { sometimes(); }
    void unlocked() { sometimes(); }
    private void sometimes() { size++; } // expect: unguarded-access
    synchronized void merge(Tree other) { other.ofOther(); }
    private void ofOther() { size++; } // expect: unguarded-access
    synchronized void descend(Tree other) { recurse(other); }
    private void recurse(Tree other) { size++; if (other != null) other.recurse(null); } // expect: unguarded-access
    synchronized Runnable handle() { referenced(); return this::referenced; }
    private void referenced() { size++; } // expect: unguarded-access
    private void writeObject(ObjectOutputStream out) throws IOException {
        out.writeInt(size); // expect: unguarded-access
    }
    synchronized void callsOpen() { open(); }
    void open() { size++; } // expect: unguarded-access

    class Cursor {
        int good() { synchronized (Tree.this) { forCursor(); return size++; } }
        synchronized int ownLock() { return size; } // expect: unguarded-access
        void compound() { size += 2; } // expect: unguarded-access
        void otherTree(Tree tree) { synchronized (Tree.this) { tree.size = 0; } } // expect: unguarded-access
    }
    private void forCursor() { size++; }

    static class Peer {
        void good(Tree tree) { synchronized (tree) { tree.declared(); } synchronized (LOCK) { trees++; } }
        void bad(Tree tree) { tree.declared(); } // expect: missing-lock
    }
    @GuardedBy("this") private void declared() { size++; }
}
