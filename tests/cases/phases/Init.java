// run: verify
// A field that is written only before its object is shared needs no lock.
package init;

import java.util.function.IntConsumer;
import safejvml.*;

class Settings {
    static volatile Settings current;
    @During("init") static int defaultPort;
    @During("init") int port;
    @GuardedBy("this") int uses;

    static { chooseDefault(); }

    @During("init") static void chooseDefault() { defaultPort = 80; }
    @During("init") void setPort(int value) { port = value; uses = 0; }
    @During("init") void reset() { setPort(defaultPort); }
    private void clear() { port = 0; }
    Settings() { clear(); }
    int port() { return port; }

    @During("init") void publishThenSet() { current = this; port = 1; } // expect: wrong-phase
    @During("init") void setOther(Settings other) { other.port = 1; } // expect: wrong-phase
    @During("init") void twice(Settings same) { current = same; port = 2; }
    synchronized void underLock() { port = 0; } // expect: wrong-phase
    static void later() { defaultPort = 1; } // expect: wrong-phase
    static void again() { chooseDefault(); } // expect: wrong-phase
}

class Use {
    static void inOrder() { Settings s = new Settings(); s.setPort(80); s.reset(); s.port = 3; Settings.current = s; }
    static int reader() { return Settings.current.port + Settings.defaultPort; }

    static void published() { Settings s = new Settings(); Settings.current = s; s.setPort(80); } // expect: wrong-phase
    static void foreign(Settings s) { s.setPort(80); } // expect: wrong-phase
    static void aliased() { Settings s = new Settings(); s.twice(s); } // expect: wrong-phase
    static IntConsumer deferred() { return new Settings()::setPort; } // expect: wrong-phase
    static void inLoop() {
        Settings s = new Settings();
        for (int i = 0; i < 2; i++) {
            s.port = i; // expect: wrong-phase
            Settings.current = s;
        }
    }
}

class Task implements Runnable {
    @During("init") int runs;

    @During("init") @Override public void run() { runs++; } // expect: bad-override
}
