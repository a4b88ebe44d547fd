"""Any non-private method of Guava that touches a guarded field is reported once its locking is patched out."""
import struct
import zipfile

import harness
from class_reader import ACC_PRIVATE, ACC_SYNCHRONIZED, ACC_SYNTHETIC, ClassReader

NOP, ICONST_1, POP, MONITORENTER, MONITOREXIT = 0, 4, 87, 194, 195
LOCK_CALLS = {"lock", "lockInterruptibly", "tryLock", "unlock", "enter", "leave"}


def read_nests(jar):
    """The classes of each top-level class that, with its nested ones, declares a guard."""
    nests = {}
    with zipfile.ZipFile(jar) as archive:
        for name in archive.namelist():
            if name.endswith(".class"):
                nests.setdefault(name.removesuffix(".class").split("$")[0], []).append(archive.read(name))
    return [list(map(ClassReader, nest)) for nest in nests.values() if any(b"/GuardedBy;" in data for data in nest)]


def methods_of(nest):
    return [(reader, method) for reader in nest for method in reader.methods]


def uses(reader, method, references):
    return any(instruction.reference in references for instruction in reader.instructions(method))


def is_accessor(method):
    return method.access & ACC_SYNTHETIC and method.reference.name.startswith("access$")


def methods_touching_guarded_fields(nest):
    """Constructors are left out: they need no lock."""
    guarded = {field.reference for reader in nest for field in reader.fields if reader.guard_annotation(field)}
    guarded |= {method.reference for reader, method in methods_of(nest)
                if is_accessor(method) and uses(reader, method, guarded)}
    return [(reader, method) for reader, method in methods_of(nest)
            if not method.access & ACC_PRIVATE and not is_accessor(method) and method.reference.name != "<init>"
            and uses(reader, method, guarded)]


def is_lock_call(reference):
    return reference and reference.name in LOCK_CALLS and reference.descriptor in ("()V", "()Z")


def without_locking(reader, method):
    """The class's bytes, in which this method takes no lock and demands none. No offset moves."""
    data = bytearray(reader.data)
    struct.pack_into(">H", data, method.offset, method.access & ~ACC_SYNCHRONIZED)
    if annotation := reader.guard_annotation(method):
        other_type = next(index for index, text in reader.texts.items()
                          if text.startswith("L") and text.endswith(";") and "<" not in text and "GuardedBy" not in text)
        struct.pack_into(">H", data, annotation, other_type)
    if method.reference.name == "isSatisfied":  # it would inherit the demand of Monitor.Guard's stub
        other_name = next(index for index, text in reader.texts.items() if text == "Code")
        struct.pack_into(">H", data, method.offset + 2, other_name)
    for offset, size, opcode, reference in reader.instructions(method):
        if opcode in (MONITORENTER, MONITOREXIT) or is_lock_call(reference):
            succeeds = [ICONST_1] if reference and reference.descriptor == "()Z" else []
            data[offset:offset + size] = bytes([POP, *succeeds]).ljust(size, bytes([NOP]))
    return bytes(data)


def patched_reference(data, reader, method):
    """The method's reference in the patched class, where it may have another name."""
    return ClassReader(data).methods[reader.methods.index(method)].reference


class GuavaMutants(harness.ScratchTest):
    def unguarded_accesses(self, classes):
        jar = harness.write_jar(self.scratch / "nest.jar", [(f"{name}.class", data) for name, data in classes.items()])
        status, report = harness.report_of("verify", jar)
        self.assertIn(status, (0, 1))
        return {((finding["class"], finding["method"], finding["descriptor"]), finding["subject"], finding["pc"])
                for finding in report["findings"] if finding["rule"] == "unguarded-access"}

    def check_nest(self, nest):
        """Returns how many methods were tried. One that has no locking to remove must be reported as it is."""
        original = {reader.name: reader.data for reader in nest}
        before = self.unguarded_accesses(original)
        methods = methods_touching_guarded_fields(nest)
        for reader, method in methods:
            with self.subTest(method.reference):
                data = without_locking(reader, method)
                found = before if data == reader.data else self.unguarded_accesses({**original, reader.name: data}) - before
                self.assertIn(patched_reference(data, reader, method), [place for place, *_ in found])
        return len(methods)

    def test_each_method_is_reported_without_its_lock(self):
        self.assertGreaterEqual(sum(map(self.check_nest, read_nests(harness.debian_jar("guava")))), 30)
