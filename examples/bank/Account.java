package bank;

import safejvml.Level;
import safejvml.Requires;

/** A balance in cents, guarded by the account's own monitor. */
@Level("Bank.account")
final class Account {
    private final String name;
    private long balance;

    Account(String name) {
        this.name = name;
    }

    String name() {
        return name;
    }

    @Requires("this")
    long balance() {
        return balance;
    }

    /** Adds an amount, which may be negative. The caller keeps the lock until the change is in the ledger. */
    @Requires("this")
    void change(long amount) {
        if (balance + amount < 0) {
            throw new IllegalStateException(name + " would be overdrawn");
        }
        balance += amount;
    }
}
