"""Streams, exit statuses, signals and launchers, and what goes wrong with them."""
import os
import shlex
import signal
import subprocess
import tempfile
from pathlib import Path

from discovering import SOURCES, declarations_in, discover, java_command
from harness import COMMAND, HANG, JAVA_HOME, ScratchTest, javac, safejvml
from jvm import SHORT_LIVED, agent, java, jvm_environment

EARLIER = "what was there before\n"
MISTAKES = [
    (["-o", "x", "--", "java"], "discover needs --include PKG"),
    (["--include", "a", "--", "java"], "discover needs -o FILE"),
    (["--include", "a", "-o", "x"], "discover needs a program after --"),
    (["--include", "a", "-o", "x", "java", "-jar", "a.jar"], "the program goes after --"),
    (["--include", "a", "-o", "-", "--", "java"], "standard output is the program's"),
    (["--include", "a,b", "-o", "x", "--", "java"], "give --include once for each"),
    (["--include", "a", "-o", "no/x", "--", "java"], "cannot write to no/x"),
    (["--include", "a", "-o", "x", "--spec", "none.locks", "--", "java"], "none.locks: No such file"),
    (["--include", "a", "-o", "x.locks", "--merge", "--", "java"], "there is no x.locks.runs"),
]
DAMAGED = [
    ("safejvml-runs 2\nend\n", "a newer safejvml made this recording"),
    ("safejvml-locks 1\n", "this is no recording of runs"),
    ("safejvml-runs 1\nrun\n", "this recording is cut short"),
    ("safejvml-runs 1\nrun\naccess\ta\tb\nend\n", "x.locks.runs:3: this line of the recording is damaged"),
]


class Command(ScratchTest):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory(prefix="safejvml-")
        cls.addClassCleanup(folder.cleanup)
        cls.classes = javac(SOURCES.glob("lifetime/*"), Path(folder.name), ("-g", "-Xlint:all", "-Werror"))

    def setUp(self):
        super().setUp()
        self.spec = self.scratch / "x.locks"
        self.spec.write_text(EARLIER)
        self.temporary = self.scratch / "a temporary folder"
        self.temporary.mkdir()

    def tearDown(self):
        self.assertEqual(list(self.temporary.iterdir()), [])

    def ending(self, how):
        return java_command(self.classes, "lifetime.Ending", how)

    def discover(self, command, *options, package="lifetime", **more):
        return discover(package, self.spec, command, *options, env={"TMPDIR": str(self.temporary)}, **more)

    def assert_written(self):
        self.assertEqual(declarations_in(self.spec).get("lifetime.Ending.count"), "guarded_by this")

    def assert_refused(self, status, errors, wanted_status, message):
        self.assertIn(message, errors)
        self.assertEqual((status, self.spec.read_text()), (wanted_status, EARLIER))

    def test_streams_and_the_status_of_system_exit_pass_through(self):
        done = self.discover(self.ending("echo"), input="in\nand out")
        self.assertEqual((done.returncode, done.stdout), (42, "in\nand out"))
        self.assertTrue(done.stderr.startswith("to standard error\nObserved 1 field in 1 run"), done.stderr)
        self.assert_written()

    def test_a_launcher_has_all_its_jvms_recorded(self):
        script = "; ".join(shlex.join(map(str, self.ending(how))) for how in ("return", "throw"))
        done = self.discover(["sh", "-c", script])
        self.assertEqual(done.returncode, 1)
        self.assertRegex(done.stderr, r"(?s)on purpose.*in 2 runs")
        self.assert_written()

    def test_classes_that_no_file_holds_come_with_the_recording(self):
        done = self.discover([JAVA_HOME / "bin/java", *SHORT_LIVED, SOURCES / "lifetime/Ending.java", "return"])
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assert_written()

    def test_a_field_that_was_put_to_sleep_wakes_when_its_task_is_done(self):
        done = self.discover(java_command(self.classes, "lifetime.Hot", "80000"))
        self.assertEqual((done.returncode, done.stdout), (0, "80000\n"), done.stderr)
        self.assertIn('read by thread "main" in Hot.main, line 25, holding no lock', self.spec.read_text())

    def signalled(self, command, send):
        arguments = [COMMAND, "discover", "--include", "lifetime", "-o", self.spec, "--", *command]
        with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, start_new_session=True,
                              env={**jvm_environment(), "TMPDIR": str(self.temporary)},
                              preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as process:
            send(process.pid, int(process.stdout.readline()))
            errors = process.communicate(timeout=HANG)[1]
        return process.returncode, errors

    def test_the_spec_is_written_after_a_signal(self):
        script = ["sh", "-c", shlex.join(map(str, self.ending("wait"))) + "; true"]
        for name, command, send, status in [
            ("to the JVM", self.ending("wait"), lambda ours, jvm: os.kill(jvm, signal.SIGTERM), 143),
            ("to both", self.ending("wait"), lambda ours, jvm: os.killpg(ours, signal.SIGINT), 130),
            ("to us, and its launcher dies first", script, lambda ours, jvm: os.kill(ours, signal.SIGTERM), 143),
        ]:
            with self.subTest(name):
                self.spec.write_text(EARLIER)
                self.assertEqual(self.signalled(command, send)[0], status)
                self.assert_written()

    def test_a_killed_jvm_leaves_the_spec_alone(self):
        status, errors = self.signalled(self.ending("wait"), lambda ours, jvm: os.kill(jvm, signal.SIGKILL))
        self.assert_refused(status, errors, 137, "a JVM crashed or was killed (signal 9)")

    def test_a_run_without_an_included_class_leaves_the_spec_alone(self):
        for command, status, message in [(self.ending("return"), 2, "the program loaded no class of elsewhere"),
                                         (["true"], 2, "true started no JVM"),
                                         ([self.scratch / "absent"], 127, "absent: No such file")]:
            done = self.discover(command, package="elsewhere")
            self.assert_refused(done.returncode, done.stderr, status, message)

    def test_damaged_earlier_runs_are_refused_before_the_program_starts(self):
        for text, message in DAMAGED:
            Path(f"{self.spec}.runs").write_text(text)
            done = self.discover(["echo", "started"], "--merge")
            self.assert_refused(done.returncode, done.stderr, 2, message)
            self.assertEqual(done.stdout, "")

    def test_each_mistake_is_named(self):
        for arguments, message in MISTAKES:
            with self.subTest(arguments):
                done = safejvml("discover", *arguments, cwd=self.scratch)
                self.assert_refused(done.returncode, done.stderr, 2, message)

    def test_the_agent_records_or_checks_but_not_both(self):
        for options, message in [(f"record={self.temporary}", "record needs include=PKG"),
                                 (f"record={self.temporary},include=a,strict", "record checks nothing"),
                                 (f"record={self.scratch}/absent,include=a", "absent cannot be written")]:
            self.assertIn(message, java(agent(options), "-version").stderr)
