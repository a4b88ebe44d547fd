// fate: race
// The override is not synchronized.
package overridden;

class Counter {
    int n;

    synchronized void bump() { n++; }
}

class Careless extends Counter {
    void bump() { n++; }
}

class Main extends Thread {
    static final Counter COUNTER = new Careless();

    public void run() { COUNTER.bump(); }
    public static void main(String[] arguments) { new Main().start(); COUNTER.bump(); }
}
