"""The soundness test's own tools: the oracle on hand-written programs, and the compiler beside javac."""
import subprocess
from collections import defaultdict
from pathlib import Path

from harness import BUILD, HANG, JAVA_HOME, ScratchTest, javac, report_of

HERE = Path(__file__).resolve().parent
SEEDS = range(1, 151)


def soundness(*arguments):
    return subprocess.run([BUILD / "soundness", *map(str, arguments)], stdout=subprocess.PIPE, text=True,
                          timeout=HANG).stdout


def fate_of(classes):
    return soundness("explore", *classes).split()[0].rstrip(":")


def broken_rules(folder):
    """By package. Which cycles are reported depends on the order of the classes, so `deadlock` is left out."""
    rules = defaultdict(set)
    for finding in report_of("verify", "--strict", "--all", folder)[1]["findings"]:
        if finding["rule"] != "deadlock":
            rules[finding["class"].split(".")[0]].add(finding["rule"])
    return rules


class OracleTest(ScratchTest):
    def test_each_case_meets_its_fate(self):
        cases = sorted(HERE.glob("oracle/cases/*.java"))
        javac(cases, self.scratch)
        for case in cases:
            with self.subTest(case.name):
                fate = fate_of(sorted((self.scratch / case.stem.lower()).iterdir()))
                self.assertEqual(f"// fate: {fate}", case.read_text().splitlines()[0])

    def test_a_race_is_explained_by_its_two_accesses(self):
        javac([HERE / "oracle/cases/TwoWrites.java"], self.scratch)
        self.assertRegex(soundness("explore", self.scratch / "twowrites/Main.class"),
                         r"thread 0 next writes (word \d+) in twowrites/Main.main, line 9\n"
                         r" *thread 1 next writes \1 in twowrites/Main.run, line 8\n")

    def test_it_includes_nothing_of_the_product(self):
        lines = [line for file in HERE.glob("oracle/*.[ch]") for line in file.read_text().splitlines()]
        self.assertEqual({str(Path(line.split('"')[1]).parent) for line in lines if line.startswith('#include "')},
                         {"tests/soundness/oracle"})


class CompilerTest(ScratchTest):
    def setUp(self):
        super().setUp()
        self.ours = self.scratch / "ours"
        soundness("dump", self.ours, *SEEDS)

    def test_javac_makes_programs_with_the_same_fates_and_findings(self):
        theirs = javac(self.ours.glob("*/Main.java"), self.scratch / "theirs")
        self.assertEqual(broken_rules(self.ours), broken_rules(theirs))
        for package in self.ours.iterdir():
            with self.subTest(package.name):
                # Static initialisers run in the order given, and only the class Any needs another's.
                names = sorted((file.name for file in package.glob("*.class")), key=lambda name: "Any" in name)
                self.assertEqual(fate_of(package / name for name in names),
                                 fate_of(theirs / package.name / name for name in names))

    def test_the_jvm_verifies_every_class(self):
        names = [f"{file.parent.name}.{file.stem}" for file in self.ours.glob("*/*.class")]
        done = subprocess.run([JAVA_HOME / "bin/java", "-cp", self.ours, HERE / "LoadAll.java", *names],
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, timeout=HANG)
        self.assertEqual(done.stdout.strip(), f"{len(names)} classes")
        self.assertGreater(len(names), len(SEEDS))
