// spec: BySpec.locks
package byspec;

class Sum extends Thread {
    long result;

    @Override public void run() { add(); }
    void add() { result++; }
    long result() { return result; }

    static long joined() throws InterruptedException { Sum s = new Sum(); s.start(); s.join(); return s.result(); }
    static long early() { Sum s = new Sum(); s.start(); return s.result(); } // expect: wrong-phase
    static void late(Sum s) { s.add(); } // expect: wrong-phase
}
