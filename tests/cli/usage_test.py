"""Help, and what a mistyped command line is told."""
import re
import unittest

from harness import ROOT, safejvml

MISTAKES = [
    (["verfiy", "a.jar"], "unknown command 'verfiy'; did you mean 'verify'?"),
    (["help"], "did you mean '--help'?"),
    (["frobnicate"], "unknown command 'frobnicate'\n"),
    ([__file__], "a command must come first"),
    (["--all"], "no command is given"),
    (["verify"], "verify needs a PATH"),
    (["verify", ""], "a PATH is empty"),
    (["verify", "a.jar", "--fromat=json"], "unknown option '--fromat'; did you mean '--format'?"),
    (["verify", "a.jar", "-classpath", "b.jar"], "did you mean '--classpath'?"),
    (["verify", "a.jar", "--class", "b.jar"], "did you mean '--classpath'?"),
    (["verify", "a.jar", "--\x1b[2J"], "unknown option '--?[2J'\n"),
    (["verify", "a.jar", "--format", "xml"], "--format takes text, json, sarif or html, not 'xml'"),
    (["verify", "a.jar", "--spec"], "--spec needs a value"),
    (["verify", "a.jar", "--spec="], "--spec needs a value"),
    (["verify", "a.jar", "-o", "--all"], "-o needs a value"),
    (["verify", "a.jar", "--all=yes"], "--all takes no value"),
    (["verify", "a.jar", "-o", "x", "-o", "y"], "-o is given twice"),
    (["verify", "a.jar", "--jobs", "0"], "--jobs takes a number from 1 up, not '0'"),
    (["verify", "a.jar", "--jobs", "-1"], "not '-1'"),
    (["verify", "a.jar", "--jobs", "2x"], "not '2x'"),
    (["verify", "a.jar", "--method", "A.b"], "--method is not an option of verify"),
    (["audit", "a.jar", "--strict"], "--strict is not an option of audit"),
    (["infer", "a.jar", "--all"], "--all is not an option of infer"),
    (["explain", "a.jar"], "explain needs --method NAME"),
]


class Usage(unittest.TestCase):
    def test_each_mistake_is_named_and_exits_with_2(self):
        for arguments, message in MISTAKES:
            with self.subTest(arguments):
                done = safejvml(*arguments)
                self.assertEqual((done.returncode, done.stdout), (2, ""))
                self.assertIn(message, done.stderr)
                self.assertRegex(done.stderr, r"Try 'safejvml (\w+ )?--help'")

    def test_no_arguments_show_help_as_an_error(self):
        done = safejvml()
        self.assertEqual((done.returncode, done.stdout, done.stderr), (2, "", safejvml("--help").stdout))

    def test_version(self):
        done = safejvml("--version")
        self.assertEqual((done.returncode, done.stdout), (0, "safejvml 0.1.0\n"))

    def test_help_of_a_command_has_only_its_own_options(self):
        verify, explain = safejvml("verify", "--help"), safejvml("-h", "explain")
        self.assertEqual((verify.returncode, explain.returncode), (0, 0))
        self.assertIn("--all", verify.stdout)
        self.assertNotIn("--method", verify.stdout)
        self.assertIn("--method", explain.stdout)

    def test_help_fits_a_terminal(self):
        for command in [], ["verify"], ["audit"], ["infer"], ["discover"], ["explain"]:
            self.assertLessEqual(max(map(len, safejvml(*command, "--help").stdout.splitlines())), 80)

    def test_the_manual_has_every_option(self):
        options = re.findall(r"(?<= )--?[a-z]+\b", safejvml("--help").stdout)
        manual = (ROOT / "docs/commands.md").read_text()
        self.assertIn("--classpath", options)
        self.assertEqual([option for option in options if f"`{option}" not in manual], [])
