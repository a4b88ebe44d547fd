// fate: safe
// Reads do not conflict.
package tworeads;

class Main extends Thread {
    static int n;

    public void run() { if (n < 0) return; }
    public static void main(String[] arguments) { new Main().start(); if (n < 0) return; }
}
