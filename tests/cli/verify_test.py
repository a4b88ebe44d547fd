"""Exit statuses and options of `verify` and `explain`."""
import json
import resource
import shlex
import unittest

import harness
from harness import report_of, safejvml
from samples import class_bytes, package


def subjects(report):
    return [(finding["class"], finding["subject"]) for finding in report["findings"]]


class Verify(harness.ScratchTest):
    def test_no_findings_exit_with_0(self):
        done = safejvml("verify", package("good"))
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        self.assertIn("1 of 1 field is touched only as declared", done.stdout)

    def test_findings_exit_with_1(self):
        done = safejvml("verify", package("bad"))
        self.assertEqual((done.returncode, done.stderr), (1, ""))
        self.assertRegex(done.stdout, r"^bad/Bad.java:4: error: .* \[unguarded-access\]\n")

    def test_input_without_declarations_does_not_read_as_a_pass(self):
        self.assertRegex(safejvml("verify", package("plain")).stdout, "^Nothing was proved")
        status, report = report_of("verify", package("plain"))
        self.assertEqual((status, report["verdict"], report["summary"]["fields"]["undeclared"]), (0, "partial", 1))

    def test_the_suggested_command_works(self):
        text = safejvml("verify", package("client"), "-cp", package("bad")).stdout
        done = safejvml(*shlex.split(text.splitlines()[-1])[1:])
        self.assertEqual(done.returncode, 0)
        self.assertIn("getfield", done.stdout)

    def test_options_stand_anywhere(self):
        path = package("bad")
        outputs = {safejvml(*arguments).stdout for arguments in (
            ["verify", path, "--format", "json"], ["verify", "--format=json", path],
            ["--format", "json", "verify", "--", path], ["verify", "--jobs=1", path, "--format=json", "-o", "-"],
            ["verify", "--jobs", "99999999999999999999", path, "--format=json"])}
        self.assertEqual([json.loads(output)["verdict"] for output in outputs], ["rejected"])

    def test_a_path_may_look_like_an_option(self):
        harness.write_jar(self.scratch / "--all", [("bad/Bad.class", class_bytes("Bad"))])
        self.assertEqual(safejvml("verify", "--", "--all", cwd=self.scratch).returncode, 1)

    def test_an_unknown_class_is_named(self):
        status, report = report_of("verify", package("client"))
        self.assertEqual((status, report["unknown_classes"]), (0, ["bad.Bad"]))

    def test_the_class_path_is_read_but_not_reported_on(self):
        good, bad = package("good"), package("bad")
        for options in ["-cp", f":{good}::{bad}"], ["--classpath", bad, f"--classpath={good}"]:
            _, report = report_of("verify", package("client"), *options)
            self.assertEqual(subjects(report), [("client.Client", "bad.Bad.count")])
            self.assertEqual(report["summary"]["classes"], 1)

    def test_a_spec_file_declares_guards(self):
        spec = self.scratch / "plain.locks"
        spec.write_text("safejvml-locks 1\nclass plain.Plain {\n  field count guarded_by this\n}\n")
        _, report = report_of("verify", package("plain"), "--spec", spec)
        self.assertEqual(subjects(report), [("plain.Plain", "plain.Plain.count")])

    def test_all_shows_what_is_hidden(self):
        status, report = report_of("verify", package("leaky"))
        self.assertEqual((status, report["summary"]["hidden"]), (0, 1))
        status, report = report_of("verify", package("leaky"), "--all")
        self.assertEqual((status, [finding["confidence"] for finding in report["findings"]]), (1, ["low"]))

    def test_jobs_do_not_change_the_report(self):
        one, many = (report_of("verify", harness.debian_jar("guava"), "--all", "--jobs", jobs) for jobs in "17")
        self.assertEqual(one, many)

    @unittest.skipIf(harness.is_sanitized(), "ASan cannot start in a small address space")
    def test_lack_of_memory_exits_with_3(self):
        limit = 48 << 20  # room to open the jar, but not for its classes
        done = safejvml("verify", harness.java_base_jar(), "--jobs=1",
                        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (limit, limit)))
        self.assertEqual((done.returncode, done.stdout, done.stderr), (3, "", "safejvml: error: out of memory\n"))


class Explain(unittest.TestCase):
    def test_text_is_a_table(self):
        done = safejvml("explain", package("good"), "--method", "good.Good.add")
        self.assertEqual(done.returncode, 0)
        self.assertRegex(done.stdout, r"\npc +line +instruction +local 0 +stack +LS +L_min\n0 +4 +aload")

    def test_a_descriptor_picks_one_overload(self):
        for method, descriptors in ("add", ["()V", "(I)V"]), ("add(I)V", ["(I)V"]):
            _, report = report_of("explain", package("plain"), "--method", f"plain.Plain.{method}")
            self.assertEqual([listing["descriptor"] for listing in report["methods"]], descriptors)

    def test_an_unknown_method_exits_with_2(self):
        for method, missing in ("good.Good.sub", "sub"), ("good.Gone.add", "Gone"), ("add", "add"):
            done = safejvml("explain", package("good"), "--method", method)
            self.assertEqual((done.returncode, done.stdout), (2, ""))
            self.assertIn(missing, done.stderr)
