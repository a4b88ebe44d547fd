// fate: race
// The threads must take turns exactly.
package oneschedule;

class Main extends Thread {
    static int n;
    static volatile int turn;

    public void run() { if (turn == 1) { turn = 2; if (turn == 3) n = 1; } }
    public static void main(String[] arguments) { new Main().start(); turn = 1; if (turn == 2) { turn = 3; n = 2; } }
}
