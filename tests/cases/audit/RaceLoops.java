// run: audit
// Compilers lay a loop out differently; what follows it comes after its body all the same.
package raceloops;
class M {
    static int total;
    static synchronized void add() { total++; }
    public static void main(String[] a) throws Exception {
        Thread[] ts = new Thread[4];
        for (int i = 0; i < 4; i++) { ts[i] = new Thread(() -> add()); ts[i].start(); }
        for (Thread t : ts) t.join();
        System.out.println(total);
    }
}
class N {
    static int total;
    public static void main(String[] a) throws Exception {
        for (int i = 0; i < 4; i++) System.out.println(i);
        new Thread(() -> total++).start();
    }
}
