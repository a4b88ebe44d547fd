// fate: race
// A timed join may return at any time.
package timedjoin;

class Job extends Thread {
    int n;

    public void run() { n++; }
    public static void main(String[] arguments) {
        Job job = new Job();
        job.start();
        try { job.join(1L); } catch (InterruptedException e) { return; }
        job.n++;
    }
}
