"""The programs in examples/ run, are proved, and stop being proved when any one use of a lock or a join is spoilt."""
import re
import subprocess
from collections import namedtuple

from harness import HANG, JAVA_HOME, ROOT, ScratchTest, javac, report_of

OUTPUTS = {
    "bank": "3005 bookings, 501000 cents in the bank\n",
    "forkjoin": "77031 takes 350 steps to reach 1\n",
    "pipeline": "mean 501\nvariance 83500\n",
    "queue": "9592 primes below 100000, 2411 of them ending in 7\n",
    "server": "120 messages in 3 topics, 120 read back\n",
}
LOCK_FREE = {"forkjoin", "pipeline"}
RACE_RULES = {"unguarded-access", "missing-lock"}
ORDER_RULES = {"lock-order", "deadlock"}

# `start` and `head_end` enclose the keyword, with a block's lock; `body` and `end` are just inside the braces.
Region = namedtuple("Region", "lock is_method start head_end body end")
Mutant = namedtuple("Mutant", "program file text change rules")


def sources_of(program):
    return sorted((ROOT / "examples" / program).glob("*.java"))


def all_sources():
    return [source for program in OUTPUTS for source in sources_of(program)]


def code_only(text):
    """Blanks out comments and literals, and keeps every offset."""
    return re.sub(r"""//.*|/\*[\s\S]*?\*/|"(\\.|[^"\\])*"|'(\\.|[^'\\])'""", lambda found: " " * len(found[0]), text)


def closing_brace(code, body):
    depth = 1
    for brace in re.compile("[{}]").finditer(code, body):
        depth += 1 if brace[0] == "{" else -1
        if not depth:
            return brace.start()
    raise ValueError("unbalanced braces")


def regions_in(text):
    code = code_only(text)
    for head in re.finditer(r"\bsynchronized\b(?: \((.*)\)(?= \{))?", code):
        body = code.index("{", head.end()) + 1
        yield Region(head[1] or "this", not head[1], head.start(), head.end(), body, closing_brace(code, body))


def edited(text, *edits):
    for start, end, replacement in sorted(edits, reverse=True):
        text = text[:start] + replacement + text[end:]
    return text


def relocking(region, lock):
    """The edits that make a region hold another lock."""
    if not region.is_method:
        return [(region.start, region.head_end, f"synchronized ({lock})")]
    return [(region.start, region.head_end, ""), (region.body, region.body, f" synchronized ({lock}) {{"),
            (region.end, region.end, "}")]


def swapped(text, outer, inner):
    """The inner lock's variable may not be in scope further out. Then both locks are taken where it is."""
    declaration = rf"\w {re.escape(inner.lock)} [:=]"
    if not re.search(declaration, code_only(text)[outer.body:inner.start]):
        return edited(text, *relocking(outer, inner.lock), *relocking(inner, outer.lock))
    return edited(text, (outer.start, outer.head_end, ""),
                  (inner.body, inner.body, f" synchronized ({outer.lock}) {{"), (inner.end, inner.end, "}"))


def mutants_of(program, source):
    text = source.read_text()
    regions = list(regions_in(text))

    def line(region):
        return text.count("\n", 0, region.start) + 1

    for join in re.finditer(r"\.join\(\)", code_only(text)):
        if program in LOCK_FREE:
            yield Mutant(program, source, edited(text, (*join.span(), ".join(1)")),
                         f"a timed join at offset {join.start()}", {"wrong-phase"})
    for outer in regions:
        yield Mutant(program, source, edited(text, (outer.start, outer.head_end, "")),
                     f"no lock at line {line(outer)}", RACE_RULES)
        for inner in regions:
            if outer.body <= inner.start < outer.end:
                yield Mutant(program, source, swapped(text, outer, inner),
                             f"lines {line(outer)} and {line(inner)} swapped", ORDER_RULES)


class Programs(ScratchTest):
    def assert_proved(self, classes):
        for program in OUTPUTS:
            with self.subTest(program):
                status, report = report_of("verify", "--strict", classes / program)
                self.assertEqual((status, report["verdict"], report["findings"]), (0, "proved", []))

    def test_they_run_and_are_proved(self):
        classes = javac(all_sources(), self.scratch, flags=())
        self.assert_proved(classes)
        for program, output in OUTPUTS.items():
            with self.subTest(program):
                done = subprocess.run([JAVA_HOME / "bin/java", "-cp", classes, f"{program}.Main"],
                                      capture_output=True, text=True, timeout=HANG)
                self.assertEqual((done.returncode, done.stdout, done.stderr), (0, output, ""))

    def test_they_are_proved_as_java_8_without_warnings(self):
        self.assert_proved(javac(all_sources(), self.scratch, ("--release", "8", "-Xlint:all,-options", "-Werror")))

    def test_they_trust_nothing(self):
        self.assertEqual([source for source in all_sources() if "Trusted" in source.read_text()], [])

    def write_package(self, package, mutant):
        folder = self.scratch / "src" / package
        folder.mkdir(parents=True)
        for source in sources_of(mutant.program):
            text = mutant.text if source == mutant.file else source.read_text()
            (folder / source.name).write_text(text.replace(f"package {mutant.program};", f"package {package};"))

    def test_every_mutant_is_rejected(self):
        mutants = [mutant for program in OUTPUTS for source in sources_of(program)
                   for mutant in mutants_of(program, source)]
        self.assertEqual({mutant.program for mutant in mutants}, set(OUTPUTS))
        self.assertTrue(any(mutant.rules == ORDER_RULES for mutant in mutants))
        for number, mutant in enumerate(mutants):
            self.write_package(f"mutant{number}", mutant)
        classes = javac(sorted(self.scratch.rglob("*.java")), self.scratch / "classes")
        for number, mutant in enumerate(mutants):
            with self.subTest(f"{mutant.program}/{mutant.file.name}: {mutant.change}"):
                status, report = report_of("verify", "--strict", classes / f"mutant{number}")
                self.assertEqual((status, report["verdict"]), (1, "rejected"))
                self.assertTrue(mutant.rules & {finding["rule"] for finding in report["findings"]}, report["findings"])
