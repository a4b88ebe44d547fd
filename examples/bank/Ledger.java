package bank;

import java.util.ArrayList;
import java.util.List;
import safejvml.Level;
import safejvml.Owned;
import safejvml.Requires;

/** Every change of a balance, in order. Its lock is the last one that anybody takes. */
@Level("Bank.ledger")
final class Ledger {
    private static final class Entry {
        final String account;
        final long amount;

        Entry(String account, long amount) {
            this.account = account;
            this.amount = amount;
        }
    }

    private final @Owned("this") List<Entry> entries = new ArrayList<>();

    @Requires("this")
    void record(String account, long amount) {
        entries.add(new Entry(account, amount));
    }

    @Requires("this")
    long balanceOf(String account) {
        long balance = 0;
        for (Entry entry : entries) {
            if (entry.account.equals(account)) {
                balance += entry.amount;
            }
        }
        return balance;
    }

    synchronized int size() {
        return entries.size();
    }
}
