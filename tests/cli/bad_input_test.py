"""Input that cannot be read is named, is never a pass, and does not keep the rest from being checked."""
import struct

import harness
from harness import report_of, safejvml
from samples import class_bytes, package
from zips import LAUNCH_SCRIPT, archive


class BadInput(harness.ScratchTest):
    def file(self, name, data):
        (self.scratch / name).write_bytes(data)
        return self.scratch / name

    def test_an_unusable_file_is_named_with_its_cause_and_spares_the_old_report(self):
        whole = archive([("good/Good.class", class_bytes("Good"))], stored=True)
        old = self.file("report", b"old")
        for data, cause in [(b"", "the file is empty"), (b"\n<!DOCTYPE html><html>404</html>", "but HTML or XML"),
                            (b"version https://git-lfs.github.com/spec/v1\n", "a Git LFS pointer"),
                            (whole[:-30], "cut short"), (LAUNCH_SCRIPT + whole[:-30], "cut short"),
                            (whole.replace(b"count", b"c0unt"), "CRC does not match")]:
            for path in self.file("a.jar", data), self.file("a.war", archive([("WEB-INF/lib/a.jar", data)])):
                with self.subTest(cause, path=path.name):
                    done = safejvml("verify", path, "-o", old)
                    self.assertEqual((done.returncode, old.read_text()), (2, "old"))
                    self.assertRegex(done.stderr, f"a.jar.*{cause}")

    def test_nothing_readable_is_no_pass(self):
        for path in self.scratch / "absent.jar", self.file("Empty.class", b""):
            done = safejvml("verify", path)
            self.assertEqual(done.returncode, 2)
            self.assertIn(path.name, done.stderr + done.stdout)
            self.assertIn("Nothing was checked", done.stdout)

    def test_input_without_a_class_is_no_pass(self):
        (self.scratch / "folder").mkdir()
        for path in self.scratch / "folder", harness.write_jar(self.scratch / "text.jar", [("a.txt", b"a")]):
            status, report = report_of("verify", path)
            self.assertEqual((status, report["summary"]["classes"], len(report["errors"])), (2, 0, 1))

    def test_the_readable_rest_is_reported(self):
        arguments = ["verify", self.scratch / "absent.jar", package("bad")]
        status, report = report_of(*arguments)
        self.assertEqual((status, [finding["rule"] for finding in report["findings"]]), (2, ["unguarded-access"]))
        self.assertEqual(safejvml(*arguments).stderr, f"safejvml: error: {report['errors'][0]}\n")

    def test_a_malformed_class_has_a_file_and_an_offset(self):
        jar = harness.write_jar(self.scratch / "app.jar", [("good/Good.class", class_bytes("Good")[:100]),
                                                           ("bad/Bad.class", class_bytes("Bad"))])
        status, report = report_of("verify", jar)
        findings = {finding["rule"]: finding for finding in report["findings"]}
        self.assertEqual((status, sorted(findings)), (2, ["malformed-class", "unguarded-access"]))
        self.assertEqual(findings["malformed-class"]["file"], f"{jar}!/good/Good.class")
        self.assertIn(findings["malformed-class"]["offset"], range(1, 101))

    def test_a_missing_spec_or_library_is_named(self):
        for option in "--spec", "--classpath":
            done = safejvml("verify", package("good"), option, self.scratch / "absent")
            self.assertEqual(done.returncode, 2)
            self.assertIn("absent", done.stderr)

    def test_an_error_in_a_spec_has_a_line_and_a_column(self):
        done = safejvml("verify", package("good"), "--spec", self.file("a.locks", b"safejvml-locks 1\n\n  ?\n"))
        self.assertEqual(done.returncode, 2)
        self.assertIn("a.locks:3:3: ", done.stderr)

    def test_a_class_from_the_future_is_checked_with_a_warning(self):
        data = class_bytes("Bad")
        path = self.file("Bad.class", data[:6] + struct.pack(">H", 200) + data[8:])
        status, report = report_of("verify", path)
        self.assertEqual((status, len(report["warnings"])), (1, 1))
        self.assertRegex(safejvml("verify", path).stderr, "^safejvml: warning: .*Bad.class")

    def test_hostile_names_stay_text(self):
        path = self.file("Bad.class", class_bytes("Bad").replace(b"count", "\x1bc\u202e".encode()))
        done = safejvml("verify", path, bytes(self.scratch) + b"/\x1bc\xff.jar")
        self.assertIn(r"Bad.\u001bc\u202e", done.stdout)
        self.assertIn(r"/\u001bc\xff.jar", done.stderr)
        self.assertNotRegex(done.stdout + done.stderr, "[\x1b\u202e]")
        self.assertEqual(report_of("verify", path)[1]["findings"][0]["subject"], "bad.Bad.\x1bc\u202e")
