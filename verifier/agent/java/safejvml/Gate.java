package safejvml;

import java.io.File;
import java.lang.ref.PhantomReference;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.security.CodeSource;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The native checker of one loader. It is freed when the loader is closed, or some time after it is collected. */
final class Gate extends PhantomReference<ClassLoader> {
    private static final String LIBRARY = "safejvml-agent";
    private static final ReferenceQueue<ClassLoader> ABANDONED = new ReferenceQueue<>();
    private static final Set<Gate> OPEN = ConcurrentHashMap.newKeySet();

    static {
        loadLibrary();
    }

    @GuardedBy("this")
    private long address;

    private Gate(ClassLoader loader, long address) {
        super(loader, ABANDONED);
        this.address = address;
    }

    static Gate of(ClassLoader loader, String options) {
        for (Reference<?> gate = ABANDONED.poll(); gate != null; gate = ABANDONED.poll()) {
            ((Gate) gate).close();
        }
        String release = System.getProperty("java.specification.version").replaceFirst("^1\\.", "");
        Gate gate = new Gate(loader, open(options.getBytes(StandardCharsets.UTF_8), Integer.parseInt(release)));
        OPEN.add(gate);
        return gate;
    }

    /** Returns null if the class may load, and otherwise why not. */
    synchronized String refusalOf(ClassLoader loader, URL location, String name, byte[] bytes)
            throws ClassNotFoundException {
        if (address == 0) {
            throw new ClassNotFoundException(name);
        }
        return refusal(address, loader, location, name.replace('.', '/'), bytes);
    }

    synchronized String report() {
        if (address == 0) {
            throw new IllegalStateException("the loader is closed");
        }
        return json(address);
    }

    synchronized void close() {
        if (address != 0) {
            free(address);
        }
        address = 0;
        OPEN.remove(this);
    }

    private static void loadLibrary() {
        String given = System.getProperty("safejvml.library");
        File library = given != null ? new File(given) : besideThisJar();
        if (library != null) {
            System.load(library.getAbsolutePath());
        } else {
            System.loadLibrary(LIBRARY);
        }
    }

    /** Looks where the build and the installation put it. */
    private static File besideThisJar() {
        CodeSource source = Gate.class.getProtectionDomain().getCodeSource();
        if (source == null || source.getLocation() == null) {
            return null;
        }
        try {
            File folder = new File(source.getLocation().toURI()).getParentFile();
            for (String place : new String[] {".", "../../lib"}) {
                File library = new File(new File(folder, place), System.mapLibraryName(LIBRARY));
                if (library.isFile()) {
                    return library;
                }
            }
            return null;
        } catch (URISyntaxException | IllegalArgumentException notAFile) {
            return null;
        }
    }

    private static native long open(byte[] options, int release);

    private static native String refusal(long gate, ClassLoader loader, URL location, String name, byte[] bytes);

    private static native String json(long gate);

    private static native void free(long gate);
}
