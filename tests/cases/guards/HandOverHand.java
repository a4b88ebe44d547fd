// Locks need not be released in the order in which they were taken.
package handoverhand;

import java.util.concurrent.locks.*;
import safejvml.*;

class Node {
    final Lock lock = new ReentrantLock();
    @GuardedBy("lock") Node next;
    @GuardedBy("lock") int value;

    int sum() {
        int sum = 0;
        Node node = this;
        node.lock.lock();
        try {
            while (node.next != null) {
                Node next = node.next;
                next.lock.lock();
                node.lock.unlock();
                node = next;
                sum += node.value;
            }
        } finally {
            node.lock.unlock();
        }
        return sum;
    }

    void lateWrite() {
        Node node = this;
        node.lock.lock();
        while (node.next != null) {
            Node next = node.next;
            next.lock.lock();
            node.lock.unlock();
            node.value = next.value; // expect: unguarded-access
            node = next;
        }
        node.lock.unlock();
    }
}
