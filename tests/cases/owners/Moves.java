// run: verify --strict
// Unique fields, parameters, results and queue elements.
package moves;

import java.util.*;
import java.util.concurrent.*;
import safejvml.*;

@Owners("o") class Part { int n; }
@Owners("o") class Message { int code; Part part = new Part(); Message next; @Requires("this") Part part() { return part; } }

@Owners("self")
class Box {
    private @Owned("unique") Message slot, other;

    synchronized void put(@Owned("unique") Message m) { slot = m; }
    synchronized @Owned("unique") Message take() throws InterruptedException { while (slot == null) wait(); Message m = slot; slot = null; return m; }
    synchronized void shift() { Message m = slot; slot = null; other = m; }
    synchronized void touch() { slot.code++; slot.part.n++; }

    synchronized void duplicate() { other = slot; } // expect: escape
    synchronized void both(@Owned("unique") Message m) { slot = m; other = m; } // expect: escape
    synchronized @Owned("unique") Message waits() throws InterruptedException { Message m = slot; wait(); slot = null; return m; } // expect: escape
    @Owned("unique") Message twoHolds() { Message m; synchronized (this) { m = slot; } synchronized (this) { slot = null; } return m; } // expect: escape
    synchronized @Owned("unique") Message sometimes(boolean c) { Message m = slot; if (c) slot = null; return m; } // expect: escape
    synchronized @Owned("unique") Message loadedTwice() { Message a = slot, b = slot; slot = null; other = a; return b; } // expect: escape
    synchronized @Owned("unique") Message wrongBox(Box b) { Message m = slot; synchronized (b) { b.slot = null; } return m; } // expect: escape|deadlock
    synchronized void stale(Box to) throws InterruptedException { Message m = slot; Use.send(take()); m.code++; } // expect: escape
    void partLater() { Part p; synchronized (this) { p = slot.part; } p.n++; } // expect: escape|unguarded-access
    synchronized void partOfMoved() { Part p = slot.part; Message m = slot; slot = null; Use.send(m); p.n++; } // expect: escape
}

class Use {
    static final BlockingQueue<@Owned("unique") Message> QUEUE = new LinkedBlockingQueue<>();

    static void send(@Owned("unique") Message m) { QUEUE.add(m); }
    static @Owned("unique") Message make() { Message m = new Message(); m.code = 1; m.part.n = 2; return m; }
    static void two(@Owned("unique") Message a, @Owned("unique") Message b) { send(a); b.code++; }
    static void produce() throws InterruptedException { for (int i = 0; i < 9; i++) { Message m = new Message(); m.code = i; QUEUE.put(m); } }
    static void consume() throws InterruptedException { while (true) { Message m = QUEUE.take(); m.code++; m.part.n++; } }
    static void poll() { Message m; while ((m = QUEUE.poll()) != null) m.code++; }
    static void relay(Box b) throws InterruptedException { Message m = b.take(); m.code++; send(m); }
    static void branch(boolean c) { Message m = make(); if (c) send(m); else m.code++; }

    static void after() { Message m = make(); send(m); m.code++; } // expect: escape
    static void maybe(boolean c) { Message m = make(); if (c) send(m); m.code++; } // expect: escape
    static void loop() { Message m = make(); for (int i = 0; i < 2; i++) send(m); } // expect: escape
    static void same() { Message m = make(); two(m, m); } // expect: escape
    static void part() { Message m = make(); Part p = m.part; send(m); p.n++; } // expect: escape
    static void partByCall() { Message m = make(); Part p = m.part(); send(m); p.n++; } // expect: escape
    static void partGiven() { Message m = make(); Part p = new Part(); m.part = p; send(m); p.n++; } // expect: escape
    static void partShared() { Message a = make(), b = make(); b.part = a.part; send(a); send(b); } // expect: escape
    static void inner() { Message m = make(); send(m.next); m.next.code++; } // expect: escape
    static void inList() { Message m = make(); List<Message> l = new ArrayList<>(); l.add(m); send(m); l.get(0).code++; } // expect: escape
    static void inArray() { Message m = make(); Message[] a = {m}; send(m); a[0].code++; } // expect: escape
    static void inLambda() { Message m = make(); Runnable r = () -> m.code++; send(m); r.run(); } // expect: escape
    static void joined(boolean c) { Message a = make(), b = make(); Message x = c ? a : b; send(x); a.code++; } // expect: escape
    static void onFailure() { Message m = make(); try { send(m); } catch (RuntimeException e) { m.code++; } } // expect: escape
    static void notUnique(@Owned("self") Message m) { send(m); } // expect: owner-mismatch
    static void peek() { QUEUE.peek().code++; } // expect: escape
    static void iterate() { for (Message m : QUEUE) m.code++; } // expect: escape
    static void each() { QUEUE.forEach(m -> m.code++); } // expect: escape
    static void copy() { new ArrayList<>(QUEUE).remove(0).code++; } // expect: escape
    static void put() throws InterruptedException { Message m = new Message(); QUEUE.put(m); m.code++; } // expect: escape
    static void putTwice() { Message m = new Message(); QUEUE.add(m); QUEUE.add(m); } // expect: escape
    static void again() { QUEUE.addAll(QUEUE); } // expect: escape|owner-mismatch
}
