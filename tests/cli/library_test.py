"""The libraries, as a program other than the command sees them."""
import ctypes
import json
import re
import subprocess
import unittest

from harness import BUILD, ROOT, is_sanitized
from samples import class_bytes, package

JSON, SARIF, HTML = 2, 3, 4
PARTS = "rule confidence subject class method descriptor file message advice fingerprint".split()


class Symbols(unittest.TestCase):
    def test_only_the_header_is_exported(self):
        declared = set(re.findall(r"\b(safejvml_\w+)\(", (ROOT / "verifier/safejvml.h").read_text()))
        for library, scope in ("libsafejvml.so", "--dynamic"), ("libsafejvml.a", "--extern-only"):
            symbols = subprocess.check_output(["nm", "--defined-only", scope, BUILD / library], text=True)
            self.assertEqual(set(re.findall(r"^\w+ \w (\S+)$", symbols, re.MULTILINE)), declared)


@unittest.skipIf(is_sanitized(), "only a sanitized program can load a sanitized library")
class Handle(unittest.TestCase):
    def setUp(self):
        self.library = ctypes.CDLL(BUILD / "libsafejvml.so")
        self.library.safejvml_new.restype = ctypes.c_void_p
        self.library.safejvml_finding_at.restype = ctypes.c_void_p
        self.library.safejvml_finding_pc.restype = ctypes.c_long
        for name in "report", "error", "verdict", "finding_text", "renewed_baseline":
            getattr(self.library, f"safejvml_{name}").restype = ctypes.c_char_p
        self.handle = ctypes.c_void_p(self.library.safejvml_new())
        self.addCleanup(self.call, "free")

    def call(self, name, *arguments):
        return getattr(self.library, f"safejvml_{name}")(self.handle, *arguments)

    def test_there_is_no_report_before_a_run(self):
        self.assertIsNone(self.call("report", JSON))
        self.assertIsNone(self.call("error", ctypes.c_size_t(0)))

    def test_each_run_replaces_the_one_before(self):
        self.assertEqual(self.call("verify"), 2)
        self.assertIn(b"no class", self.call("error", ctypes.c_size_t(0)))
        self.call("add_path", bytes(package("good")))
        self.assertEqual(self.call("explain", b"good.Good.add"), 0)
        self.assertIsNone(self.call("error", ctypes.c_size_t(0)))
        self.call("add_path", bytes(package("bad")))
        self.assertEqual(self.call("verify"), 1)
        self.assertEqual(json.loads(self.call("report", JSON))["summary"]["classes"], 2)
        self.assertIsNone(self.call("report", 99))

    def finding_at(self, index):
        """With the keys of the JSON report."""
        finding = ctypes.c_void_p(self.call("finding_at", ctypes.c_size_t(index)))
        texts = [self.library.safejvml_finding_text(finding, part) for part in range(len(PARTS) + 1)]
        self.assertIsNone(texts.pop())
        pc = self.library.safejvml_finding_pc(finding)
        return {**{part: text and text.decode() for part, text in zip(PARTS, texts)},
                "line": self.library.safejvml_finding_line(finding) or None, "pc": None if pc == -1 else pc}

    def test_findings_say_what_the_json_says(self):
        self.assertEqual((self.call("finding_count"), self.call("verdict")), (0, None))
        self.call("add_path", bytes(package("bad")))
        cut = class_bytes("Good")[:40]
        self.call("add_bytes", b"Cut.class", cut, ctypes.c_size_t(len(cut)))
        self.call("verify")
        expected = json.loads(self.call("report", JSON))["findings"]
        self.assertEqual([finding["rule"] for finding in expected], ["malformed-class", "unguarded-access"])
        self.assertEqual((self.call("finding_count"), self.call("verdict")), (2, b"rejected"))
        for index, finding in enumerate(expected):
            self.assertEqual(self.finding_at(index), {key: finding[key] for key in [*PARTS, "line", "pc"]})
        self.assertIsNone(self.call("finding_at", ctypes.c_size_t(2)))

    def test_a_report_changes_no_later_one(self):
        self.call("add_path", bytes(package("bad")))
        self.call("audit")
        first = [self.call("report", format) for format in (JSON, SARIF, HTML)]
        self.assertEqual([self.call("report", format) for format in (JSON, SARIF, HTML)], first)
        self.assertTrue(first[2].startswith(b"<!DOCTYPE html>"))
        self.call("explain", b"bad.Bad.peek")
        self.assertEqual((self.call("report", SARIF), self.call("report", HTML)), (None, None))
