package bank;

import java.util.Map;
import java.util.NoSuchElementException;
import java.util.TreeMap;
import safejvml.Level;
import safejvml.LockLevel;
import safejvml.Locks;
import safejvml.Owned;

/**
 * Locks are taken from the top down: the bank, then one account, then the ledger. No thread holds two accounts, so
 * transfers in opposite directions cannot deadlock.
 */
@LockLevel(name = "bank")
@LockLevel(name = "account", below = "bank")
@LockLevel(name = "ledger", below = "account")
@Level("bank")
final class Bank {
    private final @Owned("this") Map<String, Account> accounts = new TreeMap<>();
    private final Ledger ledger = new Ledger();

    synchronized void open(String name) {
        if (accounts.containsKey(name)) {
            throw new IllegalArgumentException(name + " already has an account");
        }
        accounts.put(name, new Account(name));
    }

    synchronized Account find(String name) {
        Account account = accounts.get(name);
        if (account == null) {
            throw new NoSuchElementException(name + " has no account");
        }
        return account;
    }

    /** Pays in, or with a negative amount pays out. False if the account cannot cover it. */
    @Locks("account")
    boolean book(Account account, long amount) {
        synchronized (account) {
            if (account.balance() + amount < 0) {
                return false;
            }
            account.change(amount);
            synchronized (ledger) {
                ledger.record(account.name(), amount);
            }
            return true;
        }
    }

    /** Holds the bank's lock throughout, so that an audit never misses money that is on its way. */
    synchronized boolean transfer(String from, String to, long amount) {
        Account source = accounts.get(from);
        Account target = accounts.get(to);
        return source != null && target != null && book(source, -amount) && book(target, amount);
    }

    /** Checks each account against the ledger, and returns the sum of their balances. */
    synchronized long audit() {
        long total = 0;
        for (Account account : accounts.values()) {
            synchronized (account) {
                synchronized (ledger) {
                    if (ledger.balanceOf(account.name()) != account.balance()) {
                        throw new IllegalStateException("the ledger disagrees with " + account.name());
                    }
                }
                total += account.balance();
            }
        }
        return total;
    }

    int bookings() {
        return ledger.size();
    }
}
