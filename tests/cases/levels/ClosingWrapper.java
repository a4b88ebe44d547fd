// run: verify --strict
// verdict: proved
// Writer.close may close what it wraps, but no Journal can be inside a Writer.
package closingwrapper;

import java.io.*;
import safejvml.*;

@Owners("self")
class Journal implements Closeable {
    private final @Owned("this") Writer out = new BufferedWriter(new FileWriter("journal"));

    Journal() throws IOException { }
    @Override public synchronized void close() throws IOException { out.close(); }
}
