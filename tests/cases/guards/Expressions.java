// Every form of lock expression.
package expressions;

import java.util.concurrent.locks.*;
import safejvml.*;

class Locks {
    static final Object GLOBAL = new Object();
    final Object inner = new Object();
}

class Table {
    private final Object lock = new Object();
    final Locks locks = new Locks();
    private final ReadWriteLock rw = new ReentrantReadWriteLock();
    final Object mutex() { return lock; }

    @GuardedBy("this.lock") int a;
    @GuardedBy("Locks.GLOBAL") int b;
    @GuardedBy("expressions.Locks.class") int c;
    @GuardedBy("locks.inner") int d;
    @GuardedBy("mutex()") int e;
    @GuardedBy({"this", "lock"}) int f;
    @GuardedBy("rw.writeLock()") int g;

    void field() { synchronized (mutex()) { a++; } }
    void global() { synchronized (Locks.GLOBAL) { b++; } }
    void classObject() { synchronized (Locks.class) { c++; } }
    void path() { Locks l = locks; synchronized (l.inner) { d++; } }
    void accessor() { synchronized (lock) { e++; } }
    synchronized void both() { synchronized (lock) { f++; } }
    void view() { rw.writeLock().lock(); try { g++; } finally { rw.writeLock().unlock(); } }
    @Requires("#2.lock") static void second(long n, Table table) { table.a++; }
    void pass(Table other) { synchronized (other.lock) { second(1, other); } }

    void prefix() { synchronized (locks) { d++; } } // expect: unguarded-access
    void otherPath(Table other) { synchronized (other.locks.inner) { d++; } } // expect: unguarded-access
    synchronized void oneOfTwo() { f++; } // expect: unguarded-access
    void passOther(Table other) { synchronized (lock) { second(1, other); } } // expect: missing-lock

    class Row {
        @GuardedBy("Table.this") int x;
        @GuardedBy("lock") int y;
        @GuardedBy("Table.this.lock") void touch() { y++; a++; }
        void outer() { synchronized (Table.this) { x++; } synchronized (lock) { touch(); } }
        synchronized void own() { x++; } // expect: unguarded-access
    }
    synchronized void newRow() { Row row = new Row(); Shared.row = row; row.x++; }
    synchronized void anyRow(Row row) { row.x++; } // expect: unguarded-access
}

class Shared { static volatile Object row; }
