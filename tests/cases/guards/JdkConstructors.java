package jdkconstructors;

import java.io.*;
import safejvml.*;

class Counting extends OutputStream {
    @GuardedBy("this") int n = 0;
    public synchronized void write(int b) { n++; }
}

abstract class OwnLock extends Writer {
    @GuardedBy("this") int n = 0;
}

// This constructor hands the new stream to its source.
class Connected extends PipedInputStream {
    @GuardedBy("this") int n;

    Connected() { n = 1; }

    Connected(PipedOutputStream source) throws IOException {
        super(source);
        n = 1; // expect: unguarded-access
    }
}
