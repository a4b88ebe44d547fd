// run: audit
// The field never changes, but the object in it does.
package racecontents;

import java.text.SimpleDateFormat;
import java.util.*;
import java.util.concurrent.*;

class Registry {
    private final Map<String, String> names = new HashMap<>();
    private final Map<String, String> safe = new ConcurrentHashMap<>();
    private final List<String> wrapped = Collections.synchronizedList(new ArrayList<>());
    private final Set<String> fixed = new HashSet<>();

    public Registry() { fixed.add("a"); }

    public synchronized void put(String k) { names.put(k, k); safe.put(k, k); wrapped.add(k); }
    public synchronized boolean isFixed(String k) { return fixed.contains(k); }
    public String get(String k) { return names.get(k); } // expect: race
    public boolean others(String k) { return safe.containsKey(k) || wrapped.contains(k) || fixed.contains(k); }
}

class Listeners {
    private static final Runnable[] NONE = new Runnable[0];
    private final List<Runnable> listeners = new ArrayList<>();

    public void add(Runnable r) { synchronized (listeners) { listeners.add(r); } }
    public void remove(Runnable r) { synchronized (listeners) { listeners.remove(r); } }
    public synchronized Runnable[] all() { synchronized (listeners) { return listeners.toArray(NONE); } }
    public void fire() { for (Runnable r : listeners) r.run(); } // expect: race

    public void fireCopy() {
        List<Runnable> copy;
        synchronized (listeners) { copy = new ArrayList<>(listeners); }
        for (Runnable r : copy) r.run();
    }
}

class Batch {
    private List<String> pending = new ArrayList<>();

    public synchronized void add(String s) { pending.add(s); }

    public int drain() {
        List<String> taken;
        synchronized (this) { taken = pending; pending = new ArrayList<>(); }
        return taken.size();
    }
}

class Log {
    private static final SimpleDateFormat STAMP = new SimpleDateFormat("HH:mm");
    private static final Map<String, Log> BY_NAME = new HashMap<>();
    private final SimpleDateFormat day = new SimpleDateFormat("dd");
    private final StringBuilder text = new StringBuilder();

    public synchronized void log(Date when) { text.append(day.format(when)); }
    public String stamp(Date when) { return STAMP.format(when); } // expect: race
    public String day(Date when) { return day.format(when); } // expect: race
    public String text() { return text.toString(); } // expect: race

    public static Log named(String name) {
        Log log = BY_NAME.get(name);
        if (log == null) BY_NAME.put(name, log = new Log()); // expect: race
        return log;
    }
}

class Locked {
    private static final SimpleDateFormat STAMP = new SimpleDateFormat("HH:mm");

    public String stamp(Date when) { synchronized (STAMP) { return STAMP.format(when); } }
}

class NoSignOfThreads {
    private static final SimpleDateFormat STAMP = new SimpleDateFormat("HH:mm");
    private static int made;
    private final List<String> lines = new ArrayList<>();

    public void add(Date when) { lines.add(STAMP.format(when)); made++; }
}
