// run: verify --strict
// expect-somewhere: deadlock
// A stream of the program's own is reached through the wrappers round it.
package wrappedstream;

import java.io.*;

class Sink extends OutputStream {
    static final Object FIRST = new Object(), SECOND = new Object();

    @Override public void write(int b) { }
    @Override public void close() { synchronized (SECOND) { } }

    static void closing() throws IOException {
        Writer out = new OutputStreamWriter(new Sink());
        synchronized (FIRST) { out.close(); }
    }

    static void reversed() { synchronized (SECOND) { synchronized (FIRST) { } } }
}
