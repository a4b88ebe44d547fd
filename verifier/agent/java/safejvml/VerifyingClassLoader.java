package safejvml;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.JarURLConnection;
import java.net.URL;
import java.net.URLClassLoader;
import java.net.URLConnection;
import java.security.CodeSigner;
import java.security.CodeSource;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.Manifest;

/**
 * A {@link URLClassLoader} that verifies each class before it defines it, for hosts that cannot change the JVM's flags.
 * A class that breaks its declarations fails to load with a {@link VerifyError}. The parent's classes are read for
 * their declarations, but not checked.
 *
 * <p>It needs {@code libsafejvml-agent.so}, and looks for it in this order: at the system property
 * {@code safejvml.library}, where the build or the installation puts it relative to this jar, and on
 * {@code java.library.path}.
 */
public class VerifyingClassLoader extends URLClassLoader {
    static {
        registerAsParallelCapable();
    }

    private final Gate gate;
    private final Map<String, JarFile> jars = new ConcurrentHashMap<>();
    private final Map<String, Package> packages = new ConcurrentHashMap<>();

    /**
     * Makes a loader under the system class loader that refuses faulty classes.
     *
     * @param urls the jars and folders to load from
     */
    public VerifyingClassLoader(URL[] urls) {
        this(urls, getSystemClassLoader());
    }

    /**
     * Makes a loader that refuses faulty classes.
     *
     * @param urls the jars and folders to load from
     * @param parent the loader that is asked first, or null for the boot loader
     */
    public VerifyingClassLoader(URL[] urls, ClassLoader parent) {
        this(urls, parent, "");
    }

    /**
     * Makes a loader with options.
     *
     * @param urls the jars and folders to load from
     * @param parent the loader that is asked first, or null for the boot loader
     * @param options the agent's, such as {@code "mode=warn,spec=plugins.locks"}
     * @throws IllegalArgumentException if an option is wrong, or a file that it names cannot be read
     */
    @SuppressWarnings("this-escape") // the gate keeps only a phantom reference
    public VerifyingClassLoader(URL[] urls, ClassLoader parent, String options) {
        super(urls, parent);
        gate = Gate.of(this, options);
    }

    /**
     * Tells what has been checked and found so far.
     *
     * @return a report as {@code safejvml verify --format json} writes it
     * @throws IllegalStateException if the loader is closed
     */
    public String report() {
        return gate.report();
    }

    /** The class is read once, so that the bytes that are defined are the bytes that were checked. */
    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        String path = name.replace('.', '/') + ".class";
        URL url = findResource(path);
        if (url == null) {
            throw new ClassNotFoundException(name);
        }
        try {
            URLConnection connection = url.openConnection();
            if (connection instanceof JarURLConnection) {
                return defineFromJar(name, (JarURLConnection) connection);
            }
            // Not through a URI: a URLClassLoader takes a path with a bare space in it too.
            URL folder = new URL(url, "./" + path.replaceAll("[^/]", "").replace("/", "../"));
            return define(name, readAll(connection.getInputStream()), folder, null, null);
        } catch (IOException cause) {
            throw new ClassNotFoundException(name, cause);
        }
    }

    /** Closes the jars too, and writes the report file if the options name one. */
    @Override
    public void close() throws IOException {
        gate.close();
        super.close();
        for (JarFile jar : jars.values()) {
            jar.close();
        }
    }

    private Class<?> defineFromJar(String name, JarURLConnection connection)
            throws IOException, ClassNotFoundException {
        JarFile jar = jarOf(connection);
        JarEntry entry = jar.getJarEntry(connection.getEntryName());
        if (entry == null) {
            throw new ClassNotFoundException(name);
        }
        byte[] bytes = readAll(jar.getInputStream(entry));
        return define(name, bytes, connection.getJarFileURL(), jar.getManifest(), entry.getCodeSigners());
    }

    /** The JDK's own cache would keep a jar open for ever, and serve its old classes to the next loader. */
    private JarFile jarOf(JarURLConnection connection) throws IOException {
        String key = connection.getJarFileURL().toString();
        if (!jars.containsKey(key)) {
            connection.setUseCaches(false);
            JarFile jar = connection.getJarFile();
            if (jars.putIfAbsent(key, jar) != null) {
                jar.close();
            }
        }
        return jars.get(key);
    }

    private Class<?> define(String name, byte[] bytes, URL location, Manifest manifest, CodeSigner[] signers)
            throws ClassNotFoundException {
        String refusal = gate.refusalOf(this, location, name, bytes);
        if (refusal != null) {
            throw new VerifyError(refusal);
        }
        if (name.contains(".")) {
            enterPackage(name.substring(0, name.lastIndexOf('.')), location, manifest);
        }
        return defineClass(name, bytes, 0, bytes.length, new CodeSource(location, signers));
    }

    private void enterPackage(String name, URL location, Manifest manifest) {
        Package known = packages.get(name);
        if (known == null) {
            try {
                packages.put(name, manifest != null ? definePackage(name, manifest, location)
                        : definePackage(name, null, null, null, null, null, null, null));
            } catch (IllegalArgumentException definedByAnotherThread) {
                return;
            }
        } else if (known.isSealed() && !known.isSealed(location)) {
            throw new SecurityException("sealing violation: package " + name + " is sealed");
        }
    }

    private static byte[] readAll(InputStream stream) throws IOException {
        try (InputStream in = stream) {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            byte[] buffer = new byte[8192];
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                out.write(buffer, 0, count);
            }
            return out.toByteArray();
        }
    }
}
