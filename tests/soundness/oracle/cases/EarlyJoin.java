// fate: race
// A join on a thread that was not started returns at once.
package earlyjoin;

class Job extends Thread {
    int n;

    public void run() { n++; }
    public static void main(String[] arguments) {
        Job job = new Job();
        try { job.join(); } catch (InterruptedException e) { return; }
        job.start();
        job.n++;
    }
}
