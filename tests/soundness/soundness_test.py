"""A short run of the soundness test, which docs/soundness.md describes. The command itself judges its figures."""
import subprocess
import unittest

from harness import BUILD, HANG


class SoundnessTest(unittest.TestCase):
    def test_no_proved_program_races_or_deadlocks(self):
        done = subprocess.run([BUILD / "soundness", "run", "5000"], stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                              text=True, timeout=HANG)
        self.assertEqual(done.returncode, 0, done.stdout)
