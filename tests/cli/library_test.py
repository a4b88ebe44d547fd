"""The libraries, as a program other than the command sees them."""
import ctypes
import json
import re
import subprocess
import unittest

from harness import BUILD, ROOT, is_sanitized
from samples import package

JSON = 2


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
        self.library.safejvml_report.restype = self.library.safejvml_error.restype = ctypes.c_char_p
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
