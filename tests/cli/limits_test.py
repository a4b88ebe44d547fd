"""Past a limit: exit status 2, the file and the limit by name, little memory, and the other paths still checked."""
import os
import struct
import subprocess
import tempfile

import harness
from samples import class_bytes, package
from zips import MIB, archive, bomb, forged

CLASS_HEAD = b"\xca\xfe\xba\xbe\0\0\0\x34"
MOST_KILOBYTES = 400_000_000 // 1024


def nested(depth):
    data = archive([("good/Good.class", class_bytes("Good"))])
    for _ in range(depth - 1):
        data = archive([("in.jar", data)])
    return data


def class_of_doubling_subroutines(levels):
    """Its one method, T.run, has subroutines that each call the next one twice."""
    code = b"\xa8\0\4\xb1"  # jsr, return
    for level in range(levels):
        code += bytes([0x3a, level, 0xa8, 0, 8, 0xa8, 0, 5, 0xa9, level])  # astore, jsr, jsr, ret
    code += bytes([0x3a, levels, 0xa9, levels])
    pool = b"\1\0\1T\7\0\1\1\0\x10java/lang/Object\7\0\3\1\0\3run\1\0\3()V\1\0\4Code"
    method = struct.pack(">5HIHHI", 8, 5, 6, 1, 7, 12 + len(code), 1, levels + 1, len(code)) + code + bytes(4)
    return b"\xca\xfe\xba\xbe\0\0\0\x31\0\x08" + pool + struct.pack(">6H", 0x20, 2, 4, 0, 0, 1) + method + bytes(2)


class Limits(harness.ScratchTest):
    def file(self, data):
        (self.scratch / "a.jar").write_bytes(data)
        return self.scratch / "a.jar"

    def refusal(self, *arguments):
        with tempfile.TemporaryFile("w+") as output:
            process = subprocess.Popen([harness.COMMAND, *arguments], stdout=output, stderr=output)
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
            output.seek(0)
            said = output.read()
        self.assertEqual(process.returncode, 2, said)
        self.assertLess(usage.ru_maxrss, MOST_KILOBYTES)
        return said

    def assert_refused(self, path, message):
        said = self.refusal("verify", path, package("bad"))
        self.assertRegex(said, f"{path}.*{message}")
        self.assertIn("[unguarded-access]", said)
        return said

    def test_a_class_that_inflates_to_512_mebibytes(self):
        huge = bomb(CLASS_HEAD, 512)
        for stated, message in [(huge.size, "limit of 64 MiB"), (1000, "inflates past its limit"),
                                (64 * MIB, "inflates past its limit")]:
            jar = forged(["A.class"], huge._replace(size=stated))
            self.assert_refused(self.file(jar), f"!/A.class: .*{message}")
            self.assert_refused(self.file(archive([("in.jar", jar)])), f"!/in.jar!/A.class: .*{message}")

    def test_a_nested_archive_that_inflates_beyond_reason(self):
        self.assert_refused(self.file(forged(["in.jar"], bomb(b"PK\3\4", 160))), r"limit of 1\d\d MiB")

    def test_files_that_are_too_large(self):
        for head, size, message in (CLASS_HEAD, 512 * MIB, "limit of 64 MiB"), (b"PK\3\4", 2049 * MIB, "limit of 2048 MiB"):
            os.truncate(self.file(head), size)
            self.assert_refused(self.scratch / "a.jar", message)

    def test_many_classes_that_are_each_within_the_limit(self):
        self.assert_refused(self.file(forged([f"C{i}.class" for i in range(20)], bomb(CLASS_HEAD, 60))),
                            r"together are larger than the limit of 2\d\d MiB")

    def test_nested_archives_share_one_limit(self):
        for name in "A.class", "META-INF/MANIFEST.MF":
            inner = forged([name], bomb(b"", 30))
            said = self.assert_refused(self.file(archive([(f"{i}.jar", inner) for i in range(50)])),
                                       r"!/4.jar: .*together are larger than the limit of 1\d\d MiB")
            self.assertNotIn("5.jar", said)

    def test_entries_that_share_their_bytes(self):
        self.assert_refused(self.file(forged([f"C{i}.class" for i in range(1000)], bomb(CLASS_HEAD, 1), shared=True)),
                            "its entries overlap")

    def test_nesting(self):
        self.assertEqual(harness.safejvml("verify", self.file(nested(8))).returncode, 0)
        self.assert_refused(self.file(nested(9)), "deeper than the limit of 8")

    def test_the_count_of_entries(self):
        data = archive([("good/Good.class", class_bytes("Good"))], zip64=True)
        counts = data.rindex(b"PK\6\6") + 24
        stating = lambda count: data[:counts] + struct.pack("<QQ", count, count) + data[counts + 16:]
        self.assert_refused(self.file(stating(2_000_001)), "limit of 2000000 entries")
        self.assert_refused(self.file(archive([("in.jar", stating(2_000_000))])), "limit of 2000000 entries")

    def test_work_for_one_method(self):
        self.assertEqual(harness.safejvml("verify", self.file(class_of_doubling_subroutines(3))).returncode, 0)
        self.assert_refused(self.file(class_of_doubling_subroutines(40)), "T.run, .*the limit of work for one method")

    def test_annotate_has_the_limits_in_entries_that_verify_does_not_read(self):
        jar = self.file(archive([("in.jar", nested(8)), ("in.jar", nested(1))]))
        self.assertEqual(harness.safejvml("verify", jar).returncode, 0)
        self.assertIn("deeper than the limit of 8", self.refusal("annotate", jar, "-o", self.scratch / "out"))
        self.assertEqual(list(self.scratch.iterdir()), [jar])
