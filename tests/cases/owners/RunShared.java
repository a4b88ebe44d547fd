// run: verify --strict
// verdict: proved
// Where no thread owns its task, a thread is an object like any other.
package runshared;

class Use {
    static volatile Object any;

    static void twice() {
        Thread thread = new Thread(() -> any = null);
        thread.start();
        any = thread;
        thread.run();
    }
}
