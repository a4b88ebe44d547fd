// run: verify --strict
// verdict: proved
// System.in is declared as an InputStream, but is one that locks.
package standardinput;

import java.io.*;

class Use {
    static int key() throws IOException { return System.in.read(); }
    static String line() throws IOException { return new BufferedReader(new InputStreamReader(System.in)).readLine(); }
}
