// says: InputStream.read
package jdkoverrides;

import java.io.*;
import safejvml.*;

class Direct extends InputStream {
    @GuardedBy("this") public int read() { return 0; } // expect: bad-override
    @GuardedBy("this") public int read(long overload) { return 0; }
}

class Distant extends BufferedInputStream {
    Distant() { super(null); }
    @GuardedBy("this") public int available() { return 0; } // expect: bad-override
}

class Hook extends ClassLoader {
    @GuardedBy("this") protected String findLibrary(String name) { return name; } // expect: bad-override
}

abstract class OneOfMany implements DataInput {
    @GuardedBy("this") public int readInt() { return 0; } // expect: bad-override
}

class Inherited {
    @GuardedBy("this") int n;

    // Inherited JDK code may keep the stream, or call read() later.
    synchronized InputStream escapes() {
        return new InputStream() {
            public int read() { return n; } // expect: unguarded-access
        };
    }

    void calledByInheritedCode() throws IOException {
        InputStream in;
        synchronized (this) {
            in = new InputStream() {
                public int read() { return n; } // expect: unguarded-access
            };
        }
        in.skip(1);
    }
}
