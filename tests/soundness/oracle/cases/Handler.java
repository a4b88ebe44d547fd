// fate: race
// Only the handler for the right class writes.
package handler;

class Main extends Thread {
    static int n;
    static int[] none;

    public void run() { n = 1; }
    public static void main(String[] arguments) { new Main().start(); try { none[0] = 1; } catch (ClassCastException e) { } catch (NullPointerException e) { n = 2; } }
}
