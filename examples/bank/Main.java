package bank;

import java.util.ArrayList;
import java.util.List;

/** Tellers move money round a ring of customers, in both directions, while the main thread audits. */
public final class Main {
    private static final int CUSTOMERS = 5;
    private static final int TELLERS = 4;
    private static final int ROUNDS = 250;
    private static final long OPENING_BALANCE = 100_000;

    private Main() {}

    private static String customer(int number) {
        return "customer-" + Math.floorMod(number, CUSTOMERS);
    }

    private static void serve(Bank bank, int direction) {
        for (int round = 0; round < ROUNDS; round++) {
            bank.transfer(customer(round), customer(round + direction), 1 + round % 50);
            bank.book(bank.find(customer(round)), 1);
        }
    }

    public static void main(String[] args) throws InterruptedException {
        Bank bank = new Bank();
        for (int i = 0; i < CUSTOMERS; i++) {
            bank.open(customer(i));
            bank.book(bank.find(customer(i)), OPENING_BALANCE);
        }

        List<Thread> tellers = new ArrayList<>();
        for (int i = 0; i < TELLERS; i++) {
            int direction = i % 2 == 0 ? 1 : -1;
            Thread teller = new Thread(() -> serve(bank, direction), "teller-" + i);
            teller.start();
            tellers.add(teller);
        }
        for (Thread teller : tellers) {
            bank.audit();
            teller.join();
        }
        System.out.printf("%d bookings, %d cents in the bank%n", bank.bookings(), bank.audit());
    }
}
