package guards;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.concurrent.locks.StampedLock;

/** One field for each kind of guard. No run calls a method whose name starts with `peek`, and each breaks one. */
public final class Shapes {
    private static final Object TABLE = new Object();
    private static int underClass;
    private static int underStatic;

    private final Object monitor = new Object();
    private final ReentrantLock lock = new ReentrantLock();
    private final ReentrantReadWriteLock modes = new ReentrantReadWriteLock();
    private final StampedLock stamps = new StampedLock();
    private final Part part = new Part();
    private final List<Integer> list = new ArrayList<>();
    private int underThis;
    private int underField;
    private int underLock;
    private int underModes;
    private int underStamps;
    private int underPath;
    private int underForeignStatic;
    private int underCallers;
    private int limit;

    private static final class Part {
        final Object inner = new Object();
    }

    static final class Locks {
        static final Part GLOBAL = new Part();
    }

    public void setLimit(int limit) {
        this.limit = limit;
    }

    private static synchronized void countClass() {
        underClass++;
    }

    private void useMonitors() {
        synchronized (this) {
            underThis += limit;
            list.add(underThis);
        }
        synchronized (monitor) {
            underField += limit;
        }
        synchronized (part.inner) {
            underPath++;
        }
        synchronized (TABLE) {
            underStatic++;
        }
        synchronized (Locks.GLOBAL) {
            underForeignStatic++;
        }
        countClass();
    }

    private void useLocks() {
        lock.lock();
        try {
            underLock++;
        } finally {
            lock.unlock();
        }
        modes.writeLock().lock();
        try {
            underModes++;
        } finally {
            modes.writeLock().unlock();
        }
        modes.readLock().lock();
        try {
            readModes();
        } finally {
            modes.readLock().unlock();
        }
        long stamp = stamps.writeLock();
        try {
            underStamps++;
        } finally {
            stamps.unlockWrite(stamp);
        }
    }

    int readModes() {
        return underModes;
    }

    public void leaveToCallers() {
        underCallers++;
    }

    public void use() {
        useMonitors();
        useLocks();
        synchronized (this) {
            leaveToCallers();
        }
    }

    public int peek() {
        return underClass + underStatic + underThis + underField + underLock + underModes + underStamps + underPath
                + underForeignStatic;
    }

    public int peekList() {
        return list.size();
    }

    public void peekCallers() {
        leaveToCallers();
    }

    public void peekLimit() {
        limit = 0;
    }
}
