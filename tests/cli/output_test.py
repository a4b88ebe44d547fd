"""Where a report goes, and what happens when it cannot get there."""
import os
import pty
import resource
import stat

import harness
from harness import safejvml
from samples import class_bytes, package


def verify(*options, **keywords):
    return safejvml("verify", package("bad"), *options, **keywords)


class OutputFile(harness.ScratchTest):
    def setUp(self):
        super().setUp()
        self.report = self.scratch / "report"
        self.report.write_text("old")

    def assert_refused(self, done, message):
        self.assertEqual(done.returncode, 2)
        self.assertIn(message, done.stderr)
        self.assertEqual(list(self.scratch.iterdir()), [self.report])
        self.assertEqual(self.report.read_text(), "old")

    def test_a_new_file_gets_the_report(self):
        done = verify("-o", "new", cwd=self.scratch, umask=0o027)
        self.assertEqual((done.returncode, done.stdout), (1, ""))
        self.assertEqual((self.scratch / "new").read_text(), verify().stdout)
        self.assertEqual(stat.S_IMODE((self.scratch / "new").stat().st_mode), 0o640)

    def test_an_old_file_keeps_its_mode_and_a_link_to_it(self):
        link = self.scratch / "link"
        link.symlink_to(self.report)
        self.report.chmod(0o604)
        verify("-o", link)
        self.assertTrue(link.is_symlink())
        self.assertEqual(self.report.read_text(), verify().stdout)
        self.assertEqual(stat.S_IMODE(self.report.stat().st_mode), 0o604)

    def test_a_named_pipe_is_written_to_and_not_replaced(self):
        os.mkfifo(self.scratch / "pipe")
        with open(os.open(self.scratch / "pipe", os.O_RDONLY | os.O_NONBLOCK)) as reader:
            verify("-o", self.scratch / "pipe")
            self.assertEqual(reader.read(), verify().stdout)

    def test_the_file_behind_standard_output_is_appended_to(self):
        with self.report.open("a") as log:
            verify("-o", self.report, stdout=log)
        self.assertEqual(self.report.read_text(), "old" + verify().stdout)

    def test_an_old_file_survives_a_failed_write(self):
        done = verify("-o", self.report, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20, 20)))
        self.assert_refused(done, f"cannot write to {self.report}: File too large")

    def test_an_old_file_survives_a_run_that_read_nothing(self):
        self.assert_refused(safejvml("verify", self.scratch / "absent.jar", "-o", self.report), "was not written")

    def test_a_missing_folder_is_named(self):
        self.assert_refused(verify("-o", self.scratch / "absent/report"), "absent/report: No such file")

    def test_a_folder_is_no_file(self):
        self.assert_refused(verify("-o", self.scratch), "Is a directory")

    def test_input_is_never_overwritten(self):
        self.assert_refused(verify("--spec", self.report, "-o", self.report), "would overwrite the input")
        self.report.write_bytes(class_bytes("Good"))
        self.assertEqual(verify(self.report, "-o", "report", cwd=self.scratch).returncode, 2)
        self.assertEqual(self.report.read_bytes(), class_bytes("Good"))


class StandardOutput(harness.ScratchTest):
    def test_a_full_disk(self):
        with open("/dev/full", "w") as full:
            done = verify(stdout=full)
        self.assertEqual(done.returncode, 2)
        self.assertIn("cannot write to standard output: No space left", done.stderr)

    def test_a_closed_pipe(self):
        reader, writer = os.pipe()
        os.close(reader)
        with open(writer, "w") as pipe:
            done = verify(stdout=pipe)
        self.assertEqual(done.returncode, 2)
        self.assertIn("the reader closed the pipe", done.stderr)

    def on_terminal(self, *options, stream="stdout", **variables):
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        self.addCleanup(os.close, terminal)
        verify(*options, **{stream: terminal}, env={**os.environ, "TERM": "xterm", "NO_COLOR": "", **variables})
        os.write(terminal, b"\0")  # marks the end
        shown = b""
        while not shown.endswith(b"\0"):
            shown += os.read(screen, 4096)
        return shown[:-1]

    def test_colour_only_for_text_on_a_willing_terminal(self):
        self.assertIn(b"\x1b[", self.on_terminal())
        self.assertNotIn(b"\x1b", self.on_terminal(NO_COLOR="1"))
        self.assertNotIn(b"\x1b", self.on_terminal(TERM="dumb"))
        self.assertNotIn(b"\x1b", self.on_terminal("--format=json"))
        self.assertNotIn("\x1b", verify().stdout)
        self.on_terminal("-o", self.scratch / "report")
        self.assertNotIn("\x1b", (self.scratch / "report").read_text())

    def test_progress_only_on_a_willing_terminal_and_erased_at_the_end(self):
        shown = self.on_terminal(stream="stderr")
        self.assertIn(b"safejvml: checking 1 class...", shown)
        self.assertTrue(shown.rstrip().endswith(b"\r\x1b[K"))
        self.assertEqual(self.on_terminal(stream="stderr", NO_COLOR="1").strip(), b"")
        self.assertEqual(self.on_terminal(stream="stderr", TERM="dumb").strip(), b"")
        self.assertEqual(verify().stderr, "")
