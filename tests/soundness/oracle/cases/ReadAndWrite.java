// fate: race
// One write is enough.
package readandwrite;

class Main extends Thread {
    static int n;

    public void run() { n++; }
    public static void main(String[] arguments) { new Main().start(); if (n < 0) return; }
}
