import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CyclicBarrier;
import safejvml.VerifyingClassLoader;

/** Loads classes as the lines of a script say, and prints one line for each: its label, its name and its fate. */
public class Host {
    /** A loader whose classes nobody can read ahead. */
    static class InMemory extends ClassLoader {
        static {
            registerAsParallelCapable();
        }

        final Path folder;

        InMemory(Path folder, ClassLoader parent) {
            super(parent);
            this.folder = folder;
        }

        @Override
        protected Class<?> findClass(String name) throws ClassNotFoundException {
            try {
                byte[] bytes = Files.readAllBytes(folder.resolve(name.replace('.', '/') + ".class"));
                return defineClass(null, bytes, 0, bytes.length);
            } catch (IOException missing) {
                throw new ClassNotFoundException(name);
            }
        }
    }

    static ClassLoader parent, loader;
    static String label;

    public static void main(String[] arguments) throws Exception {
        for (String line : Files.readAllLines(Path.of(arguments[0]))) {
            List<String> words = List.of(line.split("\t"));
            try {
                obey(words.get(0), words.subList(1, words.size()));
            } catch (IllegalArgumentException wrong) {
                System.out.println(label + "\toptions\t" + wrong.getMessage());
            }
        }
    }

    static URL[] urls(String path) throws IOException {
        return new URL[] {path.startsWith("file:") ? new URL(path) : Path.of(path).toUri().toURL()};
    }

    static void obey(String verb, List<String> words) throws Exception {
        switch (verb) {
            case "begin" -> {
                label = words.get(0);
                parent = loader = Host.class.getClassLoader();
            }
            case "nest" -> parent = loader;
            case "url" -> loader = new URLClassLoader(urls(words.get(0)), parent);
            case "raw" -> loader = new URLClassLoader(new URL[] {new URL(words.get(0)), new URL(words.get(1))}, parent);
            case "memory" -> loader = new InMemory(Path.of(words.get(0)), parent);
            case "verifying" -> loader = new VerifyingClassLoader(urls(words.get(0)), parent, words.get(1));
            case "close" -> ((URLClassLoader) loader).close();
            case "collect" -> System.gc();
            case "delete" -> Files.delete(Path.of(words.get(0)));
            case "halt" -> Runtime.getRuntime().halt(0);
            case "load" -> words.forEach(name -> System.out.println(fate(name, true)));
            case "define" -> words.forEach(name -> System.out.println(fate(name, false)));
            case "origin" -> System.out.println(label + "\torigin\t" + origin(loader.loadClass(words.get(0))));
            case "race" -> race(words);
            default -> throw new AssertionError(verb);
        }
    }

    static String origin(Class<?> loaded) {
        return loaded.getProtectionDomain().getCodeSource().getLocation() + " "
                + loaded.getPackage().getImplementationVersion();
    }

    static String fate(String name, boolean initialises) {
        try {
            Class.forName(name, initialises, loader);
            return label + "\t" + name + "\tloaded";
        } catch (LinkageError | ClassNotFoundException error) {
            return label + "\t" + name + "\t" + error.toString().replace('\n', ' ');
        }
    }

    /** Sixteen threads load them all, each in an order of its own. Each fate is printed once. */
    static void race(List<String> names) throws InterruptedException {
        Set<String> fates = ConcurrentHashMap.newKeySet();
        CyclicBarrier start = new CyclicBarrier(16);
        List<Thread> threads = new ArrayList<>();
        for (int i = 0; i < start.getParties(); i++) {
            List<String> order = new ArrayList<>(names);
            Collections.shuffle(order, new Random(i));
            threads.add(new Thread(() -> {
                try {
                    start.await();
                } catch (Exception broken) {
                    throw new AssertionError(broken);
                }
                order.forEach(name -> fates.add(fate(name, true)));
            }));
        }
        threads.forEach(Thread::start);
        for (Thread thread : threads) {
            thread.join();
        }
        new TreeSet<>(fates).forEach(System.out::println);
    }
}
