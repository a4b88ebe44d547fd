// fate: race
// The main thread has done nothing shared when it starts the other.
package twowrites;

class Main extends Thread {
    static int n;

    public void run() { n = 1; }
    public static void main(String[] arguments) { new Main().start(); n = 2; }
}
