// The textbook hand-over-hand loop.
package twocursors;

import java.util.concurrent.locks.*;
import safejvml.*;

class Node {
    final Lock lock = new ReentrantLock();
    @GuardedBy("lock") Node next;

    static void walk(Node before) {
        before.lock.lock();
        Node current = before.next;
        current.lock.lock();
        while (current.next != null) {
            before.lock.unlock();
            before = current;
            current = current.next;
            current.lock.lock();
        }
        current.lock.unlock();
        before.lock.unlock();
    }
}
