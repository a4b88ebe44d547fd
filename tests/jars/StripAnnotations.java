import java.io.FileOutputStream;
import java.io.IOException;
import java.util.Collections;
import java.util.Comparator;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Usage: StripAnnotations IN.jar OUT.jar strip|keep. Rewrites each class as a build tool might: the constant pool is
 * renumbered and padded so that code moves, members change their order, and annotations go unless they are kept.
 */
public class StripAnnotations {
    private static void strip(ClassNode node) {
        node.visibleAnnotations = node.invisibleAnnotations = null;
        node.visibleTypeAnnotations = node.invisibleTypeAnnotations = null;
        for (FieldNode field : node.fields) {
            field.visibleAnnotations = field.invisibleAnnotations = null;
            field.visibleTypeAnnotations = field.invisibleTypeAnnotations = null;
        }
        for (MethodNode method : node.methods) {
            method.visibleAnnotations = method.invisibleAnnotations = null;
            method.visibleTypeAnnotations = method.invisibleTypeAnnotations = null;
            method.visibleParameterAnnotations = method.invisibleParameterAnnotations = null;
            for (AbstractInsnNode instruction : method.instructions)
                instruction.visibleTypeAnnotations = instruction.invisibleTypeAnnotations = null;
        }
    }

    private static byte[] rewrite(byte[] bytes, boolean strips) {
        ClassNode node = new ClassNode();
        new ClassReader(bytes).accept(node, 0);
        if (strips)
            strip(node);
        node.fields.sort(Comparator.comparing(field -> field.name));
        node.methods.sort(Comparator.comparing(method -> method.name));
        ClassWriter writer = new ClassWriter(0);
        for (int i = 0; i < 256; i++)
            writer.newUTF8("padding" + i);
        node.accept(writer);
        return writer.toByteArray();
    }

    public static void main(String[] arguments) throws IOException {
        try (ZipFile in = new ZipFile(arguments[0]);
             ZipOutputStream out = new ZipOutputStream(new FileOutputStream(arguments[1]))) {
            for (ZipEntry entry : Collections.list(in.entries())) {
                byte[] bytes = in.getInputStream(entry).readAllBytes();
                out.putNextEntry(new ZipEntry(entry.getName()));
                out.write(entry.getName().endsWith(".class") ? rewrite(bytes, arguments[2].equals("strip")) : bytes);
            }
        }
    }
}
