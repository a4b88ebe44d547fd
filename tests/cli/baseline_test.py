"""--baseline and --write-baseline."""
import functools
import resource
import tempfile
from pathlib import Path

import harness
from harness import report_of, safejvml

TILL = """package shop;
import java.util.concurrent.Executor;
import java.util.concurrent.locks.*;
public class Till {
    @safejvml.GuardedBy("this") int cash;
    @safejvml.GuardedBy("this") private final java.util.List<String> notes = new java.util.ArrayList<>();
    private final Object left = new Object(), right = new Object();
    private final Lock lock = new ReentrantLock();
    // first
    public int peek() { return cash; }
    public void later(Executor pool) {
        // lambda
        pool.execute(() -> cash++);
    }
    public Runnable task() { return new Runnable() { public void run() { cash--; } }; }
    public synchronized void wipe(Executor pool) { java.util.List<String> all = notes; pool.execute(() -> all.clear()); }
    public void leak(Runnable task) { lock.lock(); task.run(); /* leak */ lock.unlock(); }
    public void forth() { synchronized (left) { synchronized (right) { Thread.yield(); } } }
    public void back() { synchronized (right) { synchronized (left) { Thread.yield(); } } }
}"""
BACK = TILL.splitlines()[-2]

# Each version has a package name of the same length, so that one run of javac compiles them all.
VERSIONS = {
    "orig": TILL,
    "grew": "// two\n// lines\n" + TILL.replace("// first", "public void clear() { cash = 0; }"),
    "numb": TILL.replace(BACK, "").replace(
        "// first", "Runnable idle() { return () -> {}; }\nObject plain() { return new Object() {}; }\n" + BACK),
    "twin": TILL.replace("// lambda", "pool.execute(() -> cash = 0);"),
    "less": TILL.replace("public int peek", "public synchronized int peek"),
    "sure": TILL.replace("/* leak */", "if (task.hashCode() == 0) return;"),
}

# Users have files like this one, so neither its form nor its fingerprints may change.
VERSION_1 = """safejvml baseline 1  # Each line accepts one finding. Give its reason after a '#'.
shop.Till$1.run unguarded-access shop.Till.cash 23b4f4f4122c7abe
shop.Till.forth deadlock shop.Till.left <-> shop.Till.right 86d0c6a9a5e04c62
shop.Till.later unguarded-access shop.Till.cash fde82389c1f5d700
shop.Till.peek unguarded-access shop.Till.cash 87bc69e666d13543
shop.Till.wipe missing-lock shop.Till.<lambda> 2a82b74d6c0799ce
"""


@functools.cache
def _compiled():
    folder = tempfile.TemporaryDirectory(prefix="safejvml-")
    root = Path(folder.name)
    for name, text in {**VERSIONS, "shop": TILL}.items():
        (root / name).mkdir()
        (root / name / "Till.java").write_text(text.replace("package shop", f"package {name}"))
    harness.javac([root / name / "Till.java" for name in VERSIONS], root)
    harness.ecj([root / "shop/Till.java"], root, ["-g", "-8"])
    for name in VERSIONS:
        for file in (root / name).glob("*.class"):
            file.write_bytes(file.read_bytes().replace(f"{name}/".encode(), b"shop/"))
    return folder


def version(name):
    return Path(_compiled().name, "shop" if name == "ecj" else name)


class BaselineTest(harness.ScratchTest):
    def setUp(self):
        super().setUp()
        self.file = self.scratch / "baseline"
        self.assertEqual(self.write("orig").returncode, 0)

    def write(self, name, *options, command="audit", **keywords):
        return safejvml(command, version(name), "--write-baseline", self.file, *options, **keywords)

    def check(self, name, *options, command="audit"):
        return report_of(command, version(name), "--baseline", self.file, *options)

    def left_in(self, name, *options):
        return [(finding["rule"], finding["method"]) for finding in self.check(name, *options)[1]["findings"]]

    def edit(self, word, change):
        lines = self.file.read_text().splitlines()
        self.file.write_text("".join(f"{change(line) if word in line else line}\n" for line in lines), encoding="utf-8")


class Matching(BaselineTest):
    def test_it_accepts_what_it_was_written_from(self):
        status, report = self.check("orig")
        self.assertEqual((status, report["findings"], report["stale"]), (0, [], []))
        self.assertEqual((report["summary"]["baselined"], report["summary"]["hidden"]), (5, 1))

    def test_two_inserted_lines_and_a_new_fault_leave_exactly_that_fault(self):
        status, report = self.check("grew")
        self.assertEqual((status, report["stale"]), (1, []))
        self.assertEqual([(each["method"], each["line"]) for each in report["findings"]], [("clear", 11)])

    def test_entries_survive_renumbering_reordering_and_another_compiler(self):
        for name in "numb", "ecj":
            status, report = self.check(name)
            self.assertEqual((status, report["summary"]["baselined"], report["stale"]), (0, 5, []), name)

    def test_one_entry_does_not_accept_two_findings(self):
        [finding] = self.check("twin")[1]["findings"]
        [twin] = [step for step in finding["trace"] if "cannot tell which" in step["note"]]
        self.assertEqual({finding["line"], twin["line"]}, {12, 13})

    def test_a_doubtful_finding_s_entry_does_not_accept_a_certain_one(self):
        self.write("orig", "--all")
        self.assertRegex(self.file.read_text(), r"leak unbalanced-lock \S+ \w{16} low\n")
        self.assertEqual(self.left_in("orig", "--all"), [])
        self.assertEqual(self.left_in("sure"), [("unbalanced-lock", "leak")])

    def test_a_stale_entry_is_named_and_fails_nothing(self):
        self.edit("peek", lambda line: f"{line} # only logged")
        status, report = self.check("less")
        [entry] = report["stale"]
        self.assertEqual((status, entry["finding"], entry["reason"]),
                         (0, "shop.Till.peek unguarded-access shop.Till.cash", "only logged"))
        self.assertIn(entry["fingerprint"], self.file.read_text().splitlines()[entry["line"] - 1])
        text = safejvml("audit", version("less"), "--baseline", self.file).stdout
        self.assertIn(f"stale       {self.file}:{entry['line']}: shop.Till.peek unguarded-access", text)

    def test_what_a_run_does_not_look_for_is_neither_stale_nor_dropped(self):
        self.write("orig", "--all")
        before = self.file.read_text()
        for command, options in ("verify", []), ("audit", ["--exclude", "shop.Till$1"]):
            self.assertEqual(self.check("orig", *options, command=command)[1]["stale"], [])
            self.write("orig", *options, command=command)
            self.assertEqual(self.file.read_text(), before)

    def test_a_baselined_run_is_never_proved(self):
        classes = version("orig") / "Till$1.class", version("orig") / "Till.class"
        safejvml("verify", "--strict", "--all", *classes, "--write-baseline", self.file)
        status, report = report_of("verify", "--strict", *classes, "--baseline", self.file)
        self.assertEqual((status, report["verdict"], report["summary"]["hidden"]), (0, "partial", 0))
        self.assertIn("because of baselined findings", safejvml("verify", "--strict", *classes, "--baseline", self.file).stdout)

    def test_a_malformed_class_is_never_accepted(self):
        cut = self.scratch / "Cut.class"
        cut.write_bytes((version("orig") / "Till.class").read_bytes()[:50])
        [finding] = report_of("audit", cut)[1]["findings"]
        self.edit("peek", lambda line: f"{line}\nCut malformed-class Cut {finding['fingerprint']}")
        self.assertEqual(self.check("orig", cut)[0], 2)
        self.assertEqual(self.left_in("orig", cut), [("malformed-class", None)])


class Writing(BaselineTest):
    def test_the_file_is_sorted_and_an_edit_changes_only_its_own_line(self):
        heading, *entries = self.file.read_text().splitlines()
        self.assertTrue(heading.startswith("safejvml baseline 1 "))
        self.assertEqual(entries, sorted(entries))
        self.write("grew")
        self.assertEqual([line for line in self.file.read_text().splitlines()[1:] if "clear unguarded" not in line], entries)

    def test_reasons_and_comments_are_kept(self):
        self.edit("baseline 1", lambda line: f"# Ask the shop's team.\n{line}")
        self.edit("peek", lambda line: f"# Harmless:\n{line}  # d\u00e9j\u00e0 vu \U0001f512, see #12")
        self.edit("run", lambda line: f"{line}  # at exit")
        before = self.file.read_bytes()
        self.write("orig")
        self.assertEqual(self.file.read_bytes(), before)
        safejvml("audit", version("orig"), "--baseline", self.file, "--write-baseline", self.scratch / "copy")
        self.assertIn("  # at exit\n", (self.scratch / "copy").read_text(encoding="utf-8"))
        self.assertRegex(self.write("less").stdout, "dropped     shop.Till.peek .* see #12")
        self.assertNotIn(b"peek", self.file.read_bytes())

    def assert_unchanged(self, run, message):
        before = self.file.read_bytes()
        done = run()
        self.assertEqual((done.returncode, self.file.read_bytes()), (2, before))
        self.assertIn(message, done.stderr)
        self.assertEqual(list(self.scratch.iterdir()), [self.file])

    def test_the_old_file_survives_bad_input_a_failed_write_and_a_report(self):
        self.assert_unchanged(lambda: self.write("grew", "absent.jar"), "was not written")
        limit = lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20, 20))
        self.assert_unchanged(lambda: self.write("grew", preexec_fn=limit), "File too large")
        self.assert_unchanged(lambda: self.write("grew", "-o", self.file), "would overwrite the baseline")

    def test_a_reason_in_another_encoding_is_read_but_not_garbled(self):
        self.file.write_bytes(self.file.read_bytes()[:-1] + b" # d\xe9j\xe0\n")
        self.assertEqual(self.check("orig")[0], 0)
        self.assert_unchanged(lambda: self.write("orig"), f"{self.file}:6: writing would garble")

    def test_another_kind_of_file_is_not_overwritten(self):
        self.file.write_text("<project>\n")
        self.assert_unchanged(lambda: self.write("orig"), f"{self.file}:1: this is no baseline")


class Reading(BaselineTest):
    def test_it_loads_as_people_save_it(self):
        text = self.file.read_text()
        forms = [text.encode("utf-8-sig"), text.encode("utf-16"), b"\xfe\xff" + text.encode("utf-16-be"),
                 text.rstrip().encode(), (text + text.split("\n", 1)[1]).encode()]
        forms += [text.replace(old, new).encode() for old, new in
                  [("\n", "\r\n"), ("\n", "\r"), ("\n", " \n\n  "), (" ", "\t"), (" ", "\u00a0")]]
        for form in forms:
            self.file.write_bytes(form)
            status, report = self.check("orig")
            self.assertEqual((status, report["summary"]["baselined"], report["stale"]), (0, 5, []), form)

    def test_version_1_opens_in_every_release(self):
        self.file.write_text(VERSION_1)
        self.assertEqual(self.left_in("orig"), [])

    def test_each_error_has_its_line_and_nothing_is_accepted(self):
        text = self.file.read_text()
        for content, errors in [
                (text + "<<<<<<< HEAD\nshop.Till 12345\n", [":7: a merge conflict", ":8: an entry ends with"]),
                (text.replace("baseline 1", "baseline 2"), [":1: a baseline of version 2 needs a newer safejvml"]),
                (text.split("\n", 1)[1], [":1: this is no baseline"]),
                ("", [": this is no baseline: it is empty"]), ("PK\3\4\0", [": this is no baseline: it is not text"])]:
            self.file.write_text(content)
            status, report = self.check("orig")
            self.assertEqual((status, len(report["findings"]), len(report["errors"])), (2, 5, len(errors)))
            for error, start in zip(report["errors"], errors):
                self.assertTrue(error.startswith(f"{self.file}{start}"), error)

    def test_a_missing_file_is_an_error(self):
        self.file.unlink()
        status, report = self.check("orig")
        self.assertEqual((status, report["errors"]), (2, [f"{self.file}: no such file or directory"]))
