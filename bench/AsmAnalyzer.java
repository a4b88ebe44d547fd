import java.util.Collections;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.BasicVerifier;

/** A yardstick: ASM's plain data-flow verifier, which knows nothing of locks, on every method of a jar. */
public class AsmAnalyzer {
    public static void main(String[] arguments) throws Exception {
        try (ZipFile jar = new ZipFile(arguments[0])) {
            for (ZipEntry entry : Collections.list(jar.entries())) {
                if (!entry.getName().endsWith(".class")) {
                    continue;
                }
                ClassNode node = new ClassNode();
                new ClassReader(jar.getInputStream(entry)).accept(node, ClassReader.SKIP_DEBUG);
                for (MethodNode method : node.methods) {
                    new Analyzer<>(new BasicVerifier()).analyze(node.name, method);
                }
            }
        }
    }
}
