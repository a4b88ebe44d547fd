"""The stubs are enough to prove everyday uses of the JDK, and do not let their misuse pass."""
import subprocess
import sys
import unittest

from harness import HANG, ROOT


class Stubs(unittest.TestCase):
    def test_cases(self):
        done = subprocess.run([sys.executable, "tests/run-cases", "tests/examples/jdk"], cwd=ROOT,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, timeout=HANG)
        self.assertEqual(done.returncode, 0, done.stdout)
