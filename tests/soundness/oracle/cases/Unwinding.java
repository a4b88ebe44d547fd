// fate: safe
// An exception frees the monitors that it passes, whether it is caught or not.
package unwinding;

class Main extends Thread {
    static int n;

    static synchronized void fail() { n++; throw new RuntimeException(); }

    public void run() { fail(); }
    public static void main(String[] arguments) { new Main().start(); try { fail(); } catch (RuntimeException e) { } }
}
