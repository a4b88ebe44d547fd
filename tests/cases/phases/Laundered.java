// A thread that goes through Object may come back as a task, which only --strict demands to be ruled out.
// run: verify --strict
package laundered;

import safejvml.*;

class Sum extends Thread {
    @During("this") long result;

    @Override public void run() { result++; }
}

class Use {
    static volatile Object box;

    static void hide() { Sum s = new Sum(); s.start(); box = s; }
    static void recover() { ((Runnable) box).run(); } // expect: undeclared
}
