// run: verify --strict
// verdict: rejected
// expect-somewhere: deadlock
// A lock in a `unique` field is ordered like any other, since two threads may take it.
package uniquelock;

import java.util.concurrent.locks.*;
import safejvml.*;

@Owners("self")
class Account {
    static final Account A = new Account(), B = new Account();
    final @Owned("unique") ReentrantLock lock = new ReentrantLock();

    void transfer(Account to) { lock.lock(); try { to.lock.lock(); to.lock.unlock(); } finally { lock.unlock(); } }

    public static void main(String[] arguments) { new Worker().start(); A.transfer(B); }
}

@Owners("thisThread")
class Worker extends Thread {
    public void run() { Account.B.transfer(Account.A); }
}
