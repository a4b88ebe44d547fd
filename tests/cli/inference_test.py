"""`audit` and `infer`, as a user runs them. tests/cases has what they find."""
import json
import os
import shlex
import tempfile
import unittest
from pathlib import Path

import harness
from harness import report_of, safejvml
from samples import class_bytes, package

SOURCES = {
    "Tidy.java": """package tidy;
        public class Tidy {
            private int count;
            public synchronized void add() { count++; }
            public synchronized int count() { return count; }
        }""",
    "Racy.java": """package racy;
        public class Racy {
            private int stale, lost;
            public synchronized void add() { stale++; lost++; }
            public synchronized void remove() { stale--; lost--; }
            public int stale() { return stale; }
            public int lost() { return lost; }
            public void reset() { lost = 0; }
        }""",
}
COMPILED = tempfile.TemporaryDirectory(prefix="safejvml-")
TIDY, RACY = Path(COMPILED.name, "tidy"), Path(COMPILED.name, "racy")


def setUpModule():
    unittest.addModuleCleanup(COMPILED.cleanup)
    harness.compile_sources(SOURCES, COMPILED.name)


def follow_advice(done, **options):
    return safejvml(*shlex.split(done.stdout.splitlines()[-1])[1:], **options)


class Audit(harness.ScratchTest):
    def test_certain_findings_come_first_and_then_the_most_harmful(self):
        status, report = report_of("audit", RACY, package("bad"))
        self.assertEqual((status, report["command"], report["verdict"]), (1, "audit", "rejected"))
        self.assertEqual([(finding["confidence"], finding["method"]) for finding in report["findings"]],
                         [("certain", "peek"), ("high", "reset"), ("high", "stale"), ("high", "lost")])

    def test_text_has_one_heading_for_a_field(self):
        text = safejvml("audit", RACY).stdout
        self.assertEqual(text.count("[race]"), 2)
        self.assertIn("3 likely races in 2 fields", text)

    def test_a_clean_audit_is_no_proof(self):
        done = safejvml("audit", TIDY)
        self.assertEqual(done.returncode, 0)
        self.assertIn("Nothing here is proved", done.stdout)
        self.assertEqual(report_of("audit", TIDY)[1]["verdict"], "partial")

    def test_the_suggested_commands_lead_to_a_proof(self):
        inferred = follow_advice(safejvml("audit", TIDY), cwd=self.scratch)
        verified = follow_advice(inferred, cwd=self.scratch)
        self.assertEqual((inferred.returncode, verified.returncode), (0, 0))
        self.assertIn("1 of 1 field is touched only as declared", verified.stdout)

    def test_input_without_a_class_is_no_pass(self):
        for command in "audit", "infer":
            self.assertEqual(safejvml(command, self.scratch).returncode, 2)


class Infer(harness.ScratchTest):
    def setUp(self):
        super().setUp()
        self.spec = self.scratch / "a.locks"

    def test_it_reports_what_verify_makes_of_the_file(self):
        paths = TIDY, RACY, package("bad")
        status, inferred = report_of("infer", *paths, "-o", self.spec)
        _, verified = report_of("verify", *paths, "--spec", self.spec)
        self.assertEqual((status, inferred.pop("spec")), (0, self.spec.read_text()))
        self.assertEqual({**inferred, "command": "verify"}, verified)
        self.assertIn("field count guarded_by this", self.spec.read_text())

    def test_without_a_file_the_spec_is_all_of_standard_output(self):
        safejvml("infer", TIDY, RACY, "-o", self.spec, "--jobs", "1")
        done = safejvml("infer", TIDY, RACY, "--jobs", "3")
        self.assertEqual((done.returncode, done.stdout), (0, self.spec.read_text()))
        self.assertIn("safejvml verify", done.stderr)
        self.assertEqual(json.loads(safejvml("infer", TIDY, RACY, "--format=json").stdout)["spec"], done.stdout)

    def test_annotate_takes_the_file(self):
        safejvml("infer", TIDY, "-o", self.spec)
        self.assertEqual(safejvml("annotate", TIDY, "--spec", self.spec, "-o", self.scratch / "out").returncode, 0)
        self.assertEqual(report_of("verify", self.scratch / "out")[1]["summary"]["fields"]["proved"], 1)

    def test_a_given_spec_is_respected(self):
        given = self.scratch / "given.locks"
        given.write_text('safejvml-locks 1\nclass tidy.Tidy { field count trusted "mine" }\n')
        done = safejvml("infer", TIDY, "--spec", given, "-o", self.spec)
        self.assertNotIn("guarded_by", self.spec.read_text())
        self.assertTrue(done.stdout.endswith(f"--spec {self.spec} --spec {given}\n"))

    def test_the_class_path_gets_no_declarations(self):
        done = safejvml("infer", package("good"), "-cp", TIDY)
        self.assertEqual(done.returncode, 0)
        self.assertNotIn("Tidy", done.stdout)

    def test_an_input_is_not_overwritten(self):
        self.spec.write_text("safejvml-locks 1\n")
        done = safejvml("infer", TIDY, "--spec", self.spec, "-o", self.spec)
        self.assertEqual((done.returncode, self.spec.read_text()), (2, "safejvml-locks 1\n"))
        self.assertIn("would overwrite the input", done.stderr)

    def test_bad_input_leaves_the_old_file(self):
        self.spec.write_text("old")
        cut = self.scratch / "Cut.class"
        cut.write_bytes(class_bytes("Good")[:50])
        for bad in [cut], [self.scratch / "missing.jar"], ["--spec", cut]:
            with self.subTest(bad):
                done = safejvml("infer", TIDY, *bad, "-o", self.spec)
                self.assertEqual((done.returncode, self.spec.read_text()), (2, "old"))
                self.assertIn(bad[-1].name, done.stdout + done.stderr)
                self.assertIn("Nothing was inferred", done.stdout)
                self.assertEqual(safejvml("infer", TIDY, *bad).stdout, "")

    def test_a_pipe_is_refused_with_the_reason(self):
        done = safejvml("infer", TIDY, "--spec", "/dev/stdin", input="safejvml-locks 1\n")
        self.assertEqual((done.returncode, done.stdout), (2, ""))
        self.assertIn("cannot be a pipe", done.stderr)

    def test_a_failed_write_claims_no_file(self):
        done = safejvml("infer", TIDY, "-o", self.scratch / "missing/a.locks")
        self.assertEqual((done.returncode, done.stdout, os.listdir(self.scratch)), (2, "", []))
        self.assertIn("cannot write to", done.stderr)
