// fate: race
// A join may be interrupted at any time.
package interruptedjoin;

class Job extends Thread {
    int n;

    public void run() { n++; }
    public static void main(String[] arguments) {
        Job job = new Job();
        job.start();
        try { job.join(); } catch (InterruptedException e) { }
        job.n++;
    }
}
