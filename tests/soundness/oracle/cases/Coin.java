// fate: race
// It takes both sides of the coin, one after the other.
package coin;

class Main extends Thread {
    static int n;
    static volatile boolean coin;

    public void run() { n = 1; }
    public static void main(String[] arguments) { new Main().start(); if (coin) if (!coin) n = 2; }
}
