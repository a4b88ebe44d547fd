// fate: race
// The loop gets there in its second round.
package oneelement;

class Main extends Thread {
    static final int[] A = new int[2];

    public void run() { A[1] = 1; }
    public static void main(String[] arguments) { new Main().start(); for (int i = 0; i < A.length; i++) A[i]++; }
}
