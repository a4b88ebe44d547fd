// fate: safe
// A join returns only once its thread has ended, unless it is interrupted.
package joined;

class Job extends Thread {
    int n;

    public void run() { n++; }
    public static void main(String[] arguments) {
        Job job = new Job();
        job.start();
        try { job.join(); } catch (InterruptedException e) { return; }
        job.n++;
    }
}
