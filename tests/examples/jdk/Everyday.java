// run: verify --strict
// verdict: proved
package everyday;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.*;
import java.net.*;
import java.nio.file.*;
import java.util.*;
import java.util.concurrent.*;
import java.util.logging.Logger;
import java.util.stream.*;
import safejvml.*;

enum Colour { RED, GREEN }

@Owners("self")
class Journal {
    private final @Owned("this") Writer out;

    Journal(Path path) throws IOException { out = Files.newBufferedWriter(path); }
    synchronized void write(String line) throws IOException { out.write(line); out.flush(); }
    synchronized void close() throws IOException { out.close(); }
}

class Everyday {
    private static final Logger LOG = Logger.getLogger("everyday");
    private static final Path HOME = Paths.get("a", "b");

    static int files() throws IOException {
        Path path = Files.createTempFile("a", "b");
        Files.write(path, Arrays.asList("x", "y"), UTF_8);
        Files.write(HOME.resolve("c"), "z".getBytes(UTF_8), StandardOpenOption.APPEND);
        int size = Files.readAllLines(path).size() + Files.readAllBytes(path).length;
        try (Stream<String> lines = Files.lines(path)) { size += lines.filter(l -> !l.isEmpty()).count(); }
        try (DirectoryStream<Path> all = Files.newDirectoryStream(HOME)) { for (Path each : all) Files.delete(each); }
        for (File file : new File("a").listFiles()) size += file.length();
        return size;
    }

    static void copy(File from, File to) throws IOException {
        try (InputStream in = new FileInputStream(from); OutputStream out = new BufferedOutputStream(new FileOutputStream(to))) {
            byte[] buffer = new byte[512];
            for (int count; (count = in.read(buffer)) > 0; ) out.write(buffer, 0, count);
        }
    }

    static String twoResources(Path path) throws IOException {
        try (InputStream in = Files.newInputStream(path); BufferedReader r = new BufferedReader(new InputStreamReader(in, UTF_8))) {
            return r.readLine();
        }
    }

    static int data(Socket socket) throws IOException {
        DataOutputStream out = new DataOutputStream(socket.getOutputStream());
        out.writeUTF(UUID.randomUUID().toString());
        socket.getOutputStream().write(1);
        new PrintWriter(socket.getOutputStream(), true).println("x");
        return new DataInputStream(socket.getInputStream()).readInt();
    }

    static int console() throws IOException {
        try (Scanner in = new Scanner(System.in, "UTF-8")) { return in.nextInt(); }
    }

    static String settings(Path path) throws IOException {
        Properties settings = new Properties();
        try (Reader in = Files.newBufferedReader(path)) { settings.load(in); }
        return settings.getProperty("a");
    }

    static String language(Colour colour, Integer boxed) throws Exception {
        assert boxed > 0 : "negative " + boxed;
        switch (colour) { case RED: boxed++; break; default: }
        try (AutoCloseable resource = new StringReader("x")) { TimeUnit.MILLISECONDS.sleep(ThreadLocalRandom.current().nextInt(3)); }
        catch (IOException e) { LOG.log(java.util.logging.Level.INFO, "failed", e); e.printStackTrace(); throw new UncheckedIOException(e); }
        LOG.info(() -> "done " + colour);
        LOG.log(java.util.logging.Level.INFO, "{0} {1}", new Object[] {colour, boxed});
        return String.format("%s %d", Colour.valueOf("RED"), Colour.values().length) + Base64.getEncoder().encodeToString(new byte[1]);
    }
}
