// fate: over-bound
// It has no last state.
package endless;

class Main extends Thread {
    static volatile int n;

    public void run() { while (true) n++; }
    public static void main(String[] arguments) { new Main().start();  }
}
