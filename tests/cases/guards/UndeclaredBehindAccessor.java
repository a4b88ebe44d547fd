// run: verify --strict
package undeclaredbehindaccessor;

/** Before Java 11, a nested class reaches a private field through a method that the compiler makes. */
public class UndeclaredBehindAccessor {
    private static int events;

    static class Reader {
        static int read() {
            return events; // expect: undeclared
        }

        static void write() {
            events = 1; // expect: undeclared
        }
    }
}
