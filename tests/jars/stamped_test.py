"""A stamped jar outlasts ASM: stripped of its annotations, it gives the same findings and runs on the JVM."""
import os
import subprocess
import tempfile
import unittest
import zipfile
from pathlib import Path

import harness

ASM = [harness.debian_jar("asm"), harness.debian_jar("asm-tree")]

PROGRAM = """import safejvml.*;
    @LockLevel(name = "low") @Level("low")
    public class Main {
        @Owners("o") static class Item { int size; }
        @GuardedBy("this") int count;
        @Trusted("only a hint") int hint;
        @Owned("this") int misplaced;
        @Owned("this") Item item;

        @Requires("this") void add(@Lent Object why) {
            System.out.println("added");
            item = new @Owned("this") Item();
            count++;
        }

        public static void main(String[] arguments) {
            Main main = new Main();
            shared = main;
            main.add("why");
            System.out.println(main.count);
        }

        static Main shared;
    }"""

USES_GUAVA = """public class UsesGuava {
        public static void main(String[] arguments) throws Exception {
            var monitor = new com.google.common.util.concurrent.Monitor();
            System.out.println(monitor.tryEnter());
        }
    }"""


def java(classpath, *arguments):
    command = [harness.JAVA_HOME / "bin/java", "-Xverify:all", "-cp", os.pathsep.join(map(str, classpath)), *arguments]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, timeout=harness.HANG).stdout


def results(jar):
    """All that a rewriting must keep. Offsets move, and members change their order."""
    _, report = harness.report_of("verify", jar, "--all")
    findings = sorted((f["rule"], f["subject"], f["class"], f["method"] or "", f["fingerprint"]) for f in report["findings"])
    return findings, report["summary"], sorted(item["subject"] for item in report["trusted"])


class StampedTest(harness.ScratchTest):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory(prefix="safejvml-")
        cls.addClassCleanup(folder.cleanup)
        sources = {"StripAnnotations.java": Path(__file__).with_name("StripAnnotations.java").read_text(),
                   "Main.java": PROGRAM, "UsesGuava.java": USES_GUAVA}
        cls.classes = harness.compile_sources(sources, folder.name, classpath=[*ASM, harness.debian_jar("guava")])

    def stamped(self, jar):
        out = self.scratch / f"stamped-{jar.name}"
        done = harness.safejvml("annotate", jar, "-o", out)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        return out

    def rewritten(self, jar, mode):
        out = self.scratch / f"{mode}-{jar.name}"
        java([self.classes, *ASM], "StripAnnotations", jar, out, mode)
        return out

    def test_a_program_with_every_kind_of_place(self):
        entries = [entry for entry in harness.classes_under(self.classes) if entry[0].startswith("Main")]
        jar = harness.write_jar(self.scratch / "main.jar", entries)
        expected = results(jar)
        self.assertLessEqual({"unguarded-access", "missing-lock", "bad-declaration"}, {f[0] for f in expected[0]})
        stamped = self.stamped(jar)
        stripped = self.rewritten(stamped, "strip")
        with zipfile.ZipFile(stripped) as archive:
            self.assertNotIn(b"Lsafejvml/", archive.read("Main.class"))
        for version in (stamped, stripped, self.rewritten(stamped, "keep")):
            self.assertEqual(results(version), expected, version)
            self.assertEqual(self.stamped(version).read_bytes(), version.read_bytes())
        self.assertEqual(java([stamped], "Main"), "added\n1\n")
        self.assertEqual(java([stripped], "Main"), "added\n1\n")

    def test_guava(self):
        guava = harness.debian_jar("guava")
        expected = results(guava)
        self.assertGreater(expected[1]["declarations"], 60)
        stamped = self.stamped(guava)
        self.assertEqual(results(stamped), expected)
        self.assertEqual(self.stamped(stamped).read_bytes(), stamped.read_bytes())
        self.assertEqual(results(self.rewritten(stamped, "strip")), expected)
        self.assertEqual(java([stamped, self.classes], "UsesGuava"), "true\n")


if __name__ == "__main__":
    unittest.main()
