// fate: safe
// What the starter writes before start() is not raced with.
package beforestart;

class Job extends Thread {
    int n;

    public void run() { n++; }
    public static void main(String[] arguments) { Job job = new Job(); job.n = 1; job.start(); }
}
