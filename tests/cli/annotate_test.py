"""`annotate`: what it writes, what it leaves alone and what it refuses."""
import io
import os
import random
import resource
import subprocess
import unittest
import warnings
import zipfile
from unittest import mock

import harness
import samples

SCRIPT = b'#!/bin/sh\nexec java -jar "$0"\n'
GOOD = "good/Good.class"


class Stream(io.BytesIO):
    """Makes zipfile write data descriptors, as the jar tool does."""

    def seek(self, *_):
        raise OSError("not seekable")


def odd_jar(out, zip64=False):
    """Has all that a careless rewriting would lose."""
    good = samples.class_bytes("Good")
    entries = [("z/", b""), ("META-INF/MANIFEST.MF", b"Multi-Release: true\n"), (GOOD, good), ("notes.txt", b"note " * 99),
               (GOOD, good), (f"META-INF/versions/11/{GOOD}", good), ("plain/Plain.class", samples.class_bytes("Plain")),
               ("good/._Good.class", b"litter")]
    with warnings.catch_warnings(), mock.patch("zipfile.ZIP64_LIMIT", 8 if zip64 else zipfile.ZIP64_LIMIT):
        warnings.simplefilter("ignore")
        with zipfile.ZipFile(out, "w") as archive:
            archive.comment = b"the archive's comment"
            for i, (name, data) in enumerate(entries):
                info = zipfile.ZipInfo(name, (2001 + i, 2, 3, 4, 5, 6))
                info.comment, info.extra, info.external_attr = b"entry %d" % i, b"\xfe\xca\2\0hi", 0o751 << 16
                archive.writestr(info, data, zipfile.ZIP_STORED if i % 4 == 0 else zipfile.ZIP_DEFLATED, 1)
    return out.getvalue()


def listing(jar):
    """For each entry: all but its contents; and its contents, with their size when packed."""
    with zipfile.ZipFile(jar) as archive:
        return archive.comment, [((i.filename, i.date_time, i.comment, i.extra[-6:], i.external_attr, i.compress_type,
                                   i.flag_bits), (archive.read(i), i.compress_size)) for i in archive.infolist()]


def tree(folder):
    return {str(path.relative_to(folder)): os.readlink(path) if path.is_symlink() else path.is_dir() or path.read_bytes()
            for path in folder.rglob("*")}


class AnnotateTest(harness.ScratchTest):
    def setUp(self):
        super().setUp()
        self.out = self.scratch / "out"

    def file(self, name, data):
        path = self.scratch / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)
        return path

    def spec(self, text, name="a.locks"):
        return self.file(name, f"safejvml-locks 1\n{text}\n".encode())

    def annotate(self, source, *options, out=None):
        done = harness.safejvml("annotate", source, "-o", out or self.out, *options)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done

    def assert_refused(self, words, *arguments, **options):
        before = tree(self.scratch)
        done = harness.safejvml("annotate", *arguments, **options)
        self.assertEqual((done.returncode, done.stdout), (2, ""))
        self.assertIn(words, done.stderr)
        self.assertEqual(tree(self.scratch), before)

    def test_a_jar_changes_only_in_its_declaring_classes(self):
        for prefix, out, zip64 in [(b"", io.BytesIO, False), (SCRIPT, Stream, False), (b"", Stream, True),
                                   (SCRIPT, io.BytesIO, True)]:
            with self.subTest(prefix=prefix, out=out, zip64=zip64):
                jar = self.file("in.jar", prefix + odd_jar(out(), zip64))
                self.assertIn("3 of 4 classes carry declarations (3 changed)", self.annotate(jar).stdout)
                self.assertTrue(self.out.read_bytes().startswith(prefix + b"PK"))
                (comment, before), (new_comment, after) = listing(jar), listing(self.out)
                self.assertEqual((comment, [e[0] for e in before]), (new_comment, [e[0] for e in after]))
                for (facts, old), (_, new) in zip(before, after):
                    self.assertTrue(b"SafeJVML" in new[0] if facts[0].endswith(GOOD) else old == new, facts)
                self.assertEqual(harness.report_of("verify", self.out)[0], 0)

    def test_local_headers_agree_with_their_data(self):
        for out in (io.BytesIO(), Stream()):
            with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
                archive.writestr(GOOD, samples.class_bytes("Good"))
                archive.writestr("last.txt", "last")
            self.annotate(self.file("in.jar", out.getvalue()))
            names = subprocess.run([harness.JAVA_HOME / "bin/jar", "t"], input=self.out.read_bytes(), check=True,
                                   stdout=subprocess.PIPE).stdout  # from a pipe, it reads no directory
            self.assertEqual(names.split(), [GOOD.encode(), b"last.txt"])

    def test_in_place_and_again(self):
        jar = self.file("in.jar", SCRIPT + odd_jar(Stream()))
        jar.chmod(0o750)
        spec = self.spec("class plain.Plain { field count guarded_by this }")
        self.annotate(jar, "--spec", spec)
        self.assertTrue(os.access(self.out, os.X_OK))
        for changed in (4, 0):
            _, report = harness.report_of("annotate", jar, "--spec", spec, "-o", jar)
            self.assertEqual(report["summary"], {"classes": 4, "declaring": 4, "changed": changed, "signatures_dropped": 0})
            self.assertEqual((jar.read_bytes(), jar.stat().st_mode & 0o777), (self.out.read_bytes(), 0o750))

    def test_a_folder_is_copied_whole(self):
        folder = self.file(f"in/{GOOD}", samples.class_bytes("Good")).parents[1]
        self.file("in/lib/a.jar", odd_jar(Stream()))
        self.file("in/empty.txt", b"")
        self.file("in/run.sh", SCRIPT)
        (folder / "hollow").mkdir()
        (folder / "loop").symlink_to(".")
        (folder / "broken").symlink_to("nowhere")
        before = tree(folder)
        for _ in range(2):
            self.annotate(folder)
        after = tree(self.out)
        self.assertEqual((tree(folder), after.keys()), (before, before.keys()))
        self.assertEqual({name for name in before if before[name] != after[name]}, {GOOD, "lib/a.jar"})
        self.annotate(folder, out=folder)
        self.assertEqual(tree(folder), after)

    def test_a_stamped_spec_verifies_as_the_spec_did_and_yields_to_another(self):
        source = samples.package("bad") / "Bad.class"
        spec = self.spec("class bad.Bad { field count guarded_by Bad.class }")
        self.annotate(source, "--spec", spec)
        self.assertEqual(harness.report_of("verify", self.out), harness.report_of("verify", source, "--spec", spec))
        other = self.spec("class bad.Bad { field count guarded_by this }", "b.locks")
        self.assertEqual(harness.report_of("verify", self.out, "--spec", other), harness.report_of("verify", source))

    def test_what_is_believed_of_an_attribute_is_told(self):
        self.annotate(samples.package("leaky"), "--spec", self.spec("class leaky.Leaky threadsafe { method run(..) pure }"))
        for arguments in ([self.out], [samples.package("good"), "-cp", self.out]):
            _, report = harness.report_of("verify", *arguments)
            reasons = {item["subject"]: item["reason"] for item in report["trusted"]}
            self.assertIn("Leaky.class", reasons["leaky.Leaky.run"])
            self.assertIn("traits", " ".join([*reasons.values(), *report["warnings"]]))

    def test_an_attribute_that_disagrees_or_is_newer(self):
        self.annotate(samples.package("good") / "Good.class")
        stamped = self.out.read_bytes()
        head = b"\0\1\1\0\1\0\4this"
        for new, status, rule in [(b"\0\1\1\0\1\0\4that", 1, "bad-declaration"), (b"\0\2" + head[2:], 2, "malformed-class")]:
            got, report = harness.report_of("verify", self.file("Good.class", stamped.replace(head, new)))
            self.assertEqual((got, [finding["rule"] for finding in report["findings"]]), (status, [rule]))
        self.assert_refused("use a newer safejvml", self.scratch / "Good.class", "-o", self.out)

    def test_a_signed_jar(self):
        names = ["META-INF/MANIFEST.MF", "META-INF/KEY.SF", "META-INF/key.rsa", "META-INF/keep/A.SF"]
        jar = harness.write_jar(self.scratch / "in.jar", [*((n, "x") for n in names), (GOOD, samples.class_bytes("Good"))])
        self.assert_refused("--drop-signature", jar, "-o", self.out)
        self.assertIn("1 jar has lost its signature", self.annotate(jar, "--drop-signature").stdout)
        self.assertEqual([facts[0] for facts, _ in listing(self.out)[1]], [names[0], names[3], GOOD])

    def test_spec_entries_that_fit_nothing(self):
        good = samples.package("good")
        for text, words in [("class good.Good { field cuont guarded_by this }", "a.locks:2: good.Good has no field 'cuont'"),
                            ("class good.Good { method add(int) pure }", "with these parameters"),
                            ("class good.Goood { }", "there is no class good.Goood"),
                            ("class good.Good { method add() owned pc 3 <self> }", "no instruction starts"),
                            ("class {", "a.locks:2:7")]:
            self.assert_refused(words, good, "--spec", self.spec(text), "-o", self.out)
        done = self.annotate(good, "--spec", self.spec("class java.lang.Object { method toString() pure }"))
        self.assertIn("java.lang.Object is not in the input, so this declaration is not written", done.stderr)

    def test_wrong_usage_and_bad_input(self):
        good = self.file(f"in/{GOOD}", samples.class_bytes("Good"))
        spec = self.spec("")
        self.assert_refused("needs -o", good)
        self.assert_refused("one PATH", good, good, "-o", self.out)
        self.assert_refused("standard output", good, "-o", "-")
        self.assert_refused("would overwrite a spec", good, "--spec", spec, "-o", spec)
        self.assert_refused("not a regular file", good, "-o", good.parent)
        self.assert_refused("lies inside", good.parent, "-o", good.parent / "out")
        self.assert_refused("no such file", good, "-o", self.out / "lost/out")
        self.assert_refused("holds no class", harness.write_jar(self.scratch / "a.jar", [("a", "b")]), "-o", self.out)
        self.file("in/Cut.class", good.read_bytes()[:40])
        self.assert_refused("Cut.class: malformed at byte", good.parents[1], "-o", self.out)

    def test_a_failed_write_leaves_everything_as_it_was(self):
        jar = self.file("in/z.jar", odd_jar(Stream()))
        self.file(f"in/{GOOD}", samples.class_bytes("Good"))
        limit = jar.stat().st_size // 2
        for source, out in [(jar, jar), (jar.parent, self.out), (jar.parent, jar.parent)]:
            self.assert_refused("file too large", source, "-o", out,
                                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)))

    def test_a_damaged_jar_is_refused_or_stays_readable(self):
        chance = random.Random(1)
        statuses = set()
        for zip64 in (False, True):
            whole = odd_jar(Stream(), zip64)
            records = [at for at in range(len(whole)) if whole.startswith(b"PK", at)]
            for _ in range(40):
                data = bytearray(whole)
                data[min(chance.choice(records) + chance.randrange(46), len(data) - 1)] = chance.choice([0, 1, 0xff])
                status = harness.safejvml("annotate", self.file("in.jar", data), "-o", self.out).returncode
                statuses.add(status)
                if status == 0:
                    self.assertEqual(harness.safejvml("verify", self.out).returncode, 0)
        self.assertEqual(statuses, {0, 2})


if __name__ == "__main__":
    unittest.main()
