// run: verify --strict
// verdict: proved
// The paper's stack: it owns its nodes, and its user says who owns the elements.
package tstack;

import safejvml.*;

@Owners("thisOwner")
class T { int x; }

@Owners({"nodeOwner", "tOwner"})
class TNode {
    @Owned({"nodeOwner", "tOwner"}) TNode next;
    @Owned("tOwner") T value;

    @Requires("this") void init(@Owned("tOwner") T v, @Owned({"nodeOwner", "tOwner"}) TNode n) { value = v; next = n; }
    @Requires("this") @Owned("tOwner") T value() { return value; }
    @Requires("this") @Owned({"nodeOwner", "tOwner"}) TNode next() { return next; }
}

@Owners({"stackOwner", "tOwner"})
class Stack {
    @Owned({"this", "tOwner"}) TNode head;

    @Requires("this") void push(@Owned("tOwner") T v) { TNode n = new TNode(); n.init(v, head); head = n; }
    @Requires("this") @Owned("tOwner") T pop() {
        if (head == null) return null;
        T v = head.value();
        head = head.next();
        return v;
    }
    @Requires("this") int size() { int n = 0; for (TNode at = head; at != null; at = at.next) n++; return n; }
    @Requires("this") int depth() { int n = 0; for (TNode at = head; at != null; at = at.next()) n++; return n; }
    @Requires("this") void reverse() {
        TNode done = null;
        while (head != null) { TNode n = head; head = n.next; n.next = done; done = n; }
        head = done;
    }
    @Requires({"this", "tOwner"}) int sum() { int n = 0; for (TNode at = head; at != null; at = at.next) n += at.value.x; return n; }
}

@Owners("self")
class Client {
    final @Owned({"this", "this"}) Stack mine = new Stack();
    final @Owned({"this", "self"}) Stack ofShared = new Stack();

    synchronized int own() { mine.push(new T()); return mine.sum() + mine.pop().x; }
    void shared(@Owned("self") T t) {
        T old;
        synchronized (this) { old = ofShared.pop(); ofShared.push(t); }
        synchronized (old) { old.x++; }
    }
    static int local() { Stack s = new Stack(); for (int i = 0; i < 3; i++) s.push(new T()); return s.sum() + s.pop().x; }
    static void mixed(@Owned("self") T t) { Stack s = new Stack(); s.push(t); T u = s.pop(); synchronized (u) { u.x++; } }
}
