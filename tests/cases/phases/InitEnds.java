// A call of an @After("init") method ends init, however it is reached, and nothing else about the object.
// says: after an @After("init") method may have ended init
package initends;

import safejvml.*;

class Config {
    @During("init") static int level;
    @During("init") int port;
    @GuardedBy("this") int uses;

    static {
        level = 1;
        open();
        level = 2; // expect: wrong-phase
    }

    Config() { }
    Config(int p) { serve(); port = p; } // expect: wrong-phase

    @After("init") static void open() { }
    @During("init") void setPort(int p) { port = p; }
    @After("init") void serve() { }
    @After("init") private void finish() { port = 0; } // expect: wrong-phase
    @During("init") void serveThenSet() { serve(); port = 1; } // expect: wrong-phase
    void indirectly() { serve(); }
    void plain() { }
    static void finished() { new Config().finish(); }
}

class Special extends Config {
    @After("init") @Override void plain() { } // expect: bad-override
}

class Use {
    static void endedTwice() { Config c = new Config(); c.setPort(1); c.serve(); c.serve(); c.uses = 1; }
    static void another() { Config c = new Config(), d = new Config(); d.serve(); c.setPort(1); }
    static void eachRound() { for (int i = 0; i < 2; i++) { Config c = new Config(); c.port = i; c.serve(); } }

    static void alias() { Config c = new Config(), d = c; d.serve(); c.port = 1; } // expect: wrong-phase
    static void either(boolean b) { Config c = new Config(); (b ? c : new Config()).serve(); c.port = 1; } // expect: wrong-phase
    static void inArray() { Config c = new Config(); Config[] a = {c}; a[0].serve(); c.port = 1; } // expect: wrong-phase
    static void byHelper() { Config c = new Config(); c.indirectly(); c.setPort(1); } // expect: wrong-phase
    static void byLambda() { Config c = new Config(); Runnable r = c::serve; r.run(); c.port = 1; } // expect: wrong-phase
    static void nextRound() {
        Config c = new Config();
        for (int i = 0; i < 2; i++) { c.port = i; c.serve(); } // expect: wrong-phase
    }
}
