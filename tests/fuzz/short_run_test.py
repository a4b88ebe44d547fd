"""Each fuzz target takes its seeds, and a fixed series of changes to them."""
import subprocess
import unittest

import harness

FUZZ = harness.BUILD / "tests/fuzz"


class ShortRun(unittest.TestCase):
    def survives(self, target, changed_inputs):
        seeds, last = sorted((FUZZ / "seeds" / target).iterdir()), FUZZ / f"{target}.last"
        done = subprocess.run([FUZZ / f"{target}_mutator", str(changed_inputs), last, *seeds],
                              capture_output=True, text=True, errors="replace", timeout=harness.HANG)
        self.assertEqual(done.returncode, 0, f"on the input in {last}:\n{done.stderr}")
        self.assertEqual(done.stdout, f"{len(seeds) + changed_inputs} inputs\n")

    def test_class(self):
        self.survives("class", 300)

    def test_archive(self):
        self.survives("archive", 1000)

    def test_attribute(self):
        self.survives("attribute", 5000)

    def test_spec(self):
        self.survives("spec", 3000)

    def test_expression(self):
        self.survives("expression", 5000)
