// An interval may be a thread that a field holds. An override may not ask for more than its parent does.
// says: the interval 'name' is neither a Thread nor a task
// says: did you mean 'worker'
// expect-somewhere: bad-declaration
package named;

import safejvml.*;

class Loader {
    private final Thread worker = new Thread(this::load);
    @During("worker") private int size;

    Loader() { worker.start(); }
    @During("worker") private void load() { size = 1; }
    int size() throws InterruptedException { worker.join(); return size; }
    int peek() { return size; } // expect: wrong-phase
    void elsewhere() { new Thread(this::load).start(); } // expect: wrong-phase
}

class Stages {
    @During("a") int fromA;
    @During("b") int fromB;
    final Thread a = new Thread(() -> fromA = 1), b = new Thread(this::merge);

    Stages() { b.start(); a.start(); } // expect: wrong-phase

    private void merge() {
        try { a.join(); } catch (InterruptedException e) { return; }
        fromB = fromA;
    }
}

class Given {
    final Thread worker;
    @During("worker") int size;

    Given(Thread worker) { this.worker = worker; } // expect: wrong-phase
}

class Cell {
    final Writer writer;
    @During("writer") int value;

    Cell(Writer writer) { this.writer = writer; }
}

class Writer extends Thread {
    final Cell cell = new Cell(this);
    Cell other;

    @Override public void run() {
        cell.value = 1;
        other.value = 1; // expect: wrong-phase
    }
    static int read(Cell c) throws InterruptedException { c.writer.join(); return c.value; }
    @After("this") int value() { return cell.value; }
    @During("this") void step() { }
    void any() { }
}

class Child extends Writer {
    @During("this") @Override public void run() { step(); }
    @After("this") @Override int value() { return 0; }
    @Override void step() { }
    @During("this") @Override void any() { } // expect: bad-override
    @After("this") @Override public String toString() { return ""; } // expect: bad-override
}

class Swapped extends Writer {
    @During("this") @Override int value() { return 0; } // expect: bad-override
}

class Wrong {
    final String name = "";
    final Writer worker = null;
    Writer changing;
    @During("name") int a;
    @During("wroker") int b;
    @During("changing") int c;
}
