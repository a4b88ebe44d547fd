// fate: safe
// A static synchronized method holds the class object.
package classlock;

class Main extends Thread {
    static int n;

    static synchronized void bump() { n++; }

    public void run() { bump(); }
    public static void main(String[] arguments) { new Main().start(); synchronized (Main.class) { n++; } }
}
