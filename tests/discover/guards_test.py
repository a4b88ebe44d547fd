"""What a run is generalised to, on the JDK of the build and on the newest."""
import shutil
import tempfile
from pathlib import Path

from discovering import SOURCES, declarations_in, discover, findings_with, java_command
from harness import ScratchTest, debian_jar, javac
from jvm import java_homes

GUARDS = {
    "underClass": "Shapes.class", "underStatic": "Shapes.TABLE", "underForeignStatic": "guards.Shapes$Locks.GLOBAL",
    "underThis": "this", "underField": "this.monitor", "underPath": "this.part.inner", "underLock": "this.lock",
    "underModes": "this.modes", "underStamps": "this.stamps",
}
OTHERS = {
    "guards.Shapes.list": "guarded_by this",
    "guards.Shapes.underCallers": "guarded_by this",
    "guards.Shapes.leaveToCallers": "requires this",
    "guards.Shapes.readModes": "requires read:this.modes",
    "guards.Shapes.limit": "during init",
    "guards.Shapes.setLimit": "during init",
    "guards.Main$Settings.size": "during init",
    "guards.Main$Scratch": "<thisThread>",
    "guards.Faults.byMode": "guarded_by this",
    "guards.Owned$Meter": "<owner>",
    "guards.Owned$Meter.advance": "requires this",
    "guards.Owned.meter": "owned <this.lock>",
    "guards.Owned.pages": "guarded_by this.lock owned 0 <this.lock>",
    "guards.Owned.limits": "owned <readonly>",
    "guards.Owned$Limits.most": "requires read:this",
}
NEVER_RAN = {("unguarded-access", f"guards.Shapes.{field}", "peek") for field in GUARDS} | {
    ("unguarded-access", "guards.Shapes.list", "peekList"),
    ("missing-lock", "guards.Shapes.leaveToCallers", "peekCallers"),
    ("missing-lock", "guards.Owned$Meter.advance", "peekMeter"),
    ("wrong-phase", "guards.Shapes.limit", "peekLimit"),
    ("unguarded-access", "guards.Faults.byMode", "unlocked"),
}
CONFLICTS = {
    "bare": ("Faults.use, line 17, holding no lock", "Faults.use, line 17, holding no lock"),
    "twoLocks": ("line 19, holding this.left", "line 19, holding this.right"),
    "underReadLock": ("holding this.modes for reading", "holding this.modes for reading"),
    "underOwnLocks": ("holding some Thread", "holding some Thread"),
    "count": ("Main.Exposed.add, line 15, holding this", "Outsider.touch, line 13, holding no lock"),
}


def witnesses_of(spec, field):
    """The two of a conflict, each on one line."""
    lines = spec.read_text().replace(",\n  //    ", ",").splitlines()
    at = lines.index(f"  // field {field}: conflict: seen without a common lock")
    return lines[at + 1:at + 3]


class Guards(ScratchTest):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory(prefix="safejvml-")
        cls.addClassCleanup(folder.cleanup)
        cls.pool = debian_jar("commons-pool")
        sources = [*SOURCES.glob("guards/*"), *SOURCES.glob("other/*"), SOURCES / "PoolDriver.java"]
        cls.classes = javac(sources, Path(folder.name, "classes"), ("-g", "-Xlint:all", "-Werror"), [cls.pool])
        cls.specs = [Path(folder.name, f"{number}.locks") for number, _ in enumerate(java_homes())]
        cls.runs = [discover("guards", spec, java_command(cls.classes, "guards.Main", "locked", home=home))
                    for spec, home in zip(cls.specs, java_homes())]

    def test_each_kind_of_guard_is_found(self):
        wanted = {**{f"guards.Shapes.{field}": f"guarded_by {lock}" for field, lock in GUARDS.items()}, **OTHERS}
        for spec, done in zip(self.specs, self.runs):
            self.assertEqual((done.returncode, done.stdout), (0, ""), done.stderr)
            declared = declarations_in(spec)
            self.assertEqual({name: declared.get(name) for name in wanted}, wanted)

    def test_just_the_code_that_never_ran_is_reported(self):
        for spec in self.specs:
            self.assertEqual(findings_with(spec, self.classes / "guards"), NEVER_RAN)

    def test_a_field_without_a_common_lock_has_two_witnesses_and_no_guard(self):
        for spec, done in zip(self.specs, self.runs):
            self.assertIn(f"{len(CONFLICTS)} without a common lock", done.stderr)
            self.assertEqual([name for name in declarations_in(spec) if name.split(".")[-1] in CONFLICTS], [])
            for field, (one, other) in CONFLICTS.items():
                first, second = witnesses_of(spec, field)
                self.assertTrue(one in first and other in second or one in second and other in first, (first, second))
                self.assertEqual(sorted('thread "main"' in each for each in (first, second)), [False, True])

    def test_a_thread_name_stays_text(self):
        self.assertIn('thread "left }\\u001b[2J"', self.specs[0].read_text())

    def test_only_included_packages_are_recorded(self):
        accesses = [line.split("\t") for line in Path(f"{self.specs[0]}.runs").read_text().splitlines()]
        self.assertEqual({words[1].split("/")[0] for words in accesses if words[0] == "access"}, {"guards"})

    def test_a_field_that_a_later_run_leaves_bare_becomes_a_conflict(self):
        spec = self.scratch / "merged.locks"
        shutil.copy(f"{self.specs[0]}.runs", f"{spec}.runs")
        done = discover("guards", spec, java_command(self.classes, "guards.Main", "bare"), "--merge")
        self.assertIn("in 2 runs", done.stderr)
        declared = declarations_in(spec)
        self.assertEqual((declared.get("guards.Faults.byMode"), declared["guards.Shapes.underThis"]), (None, "guarded_by this"))
        self.assertRegex("\n".join(witnesses_of(spec, "byMode")),
                         r"Faults.locked, line 38, holding this.*\n.*Faults.unlocked, line 42, holding no lock")

    def test_a_path_keeps_other_classes_out_of_the_spec(self):
        spec, part = self.scratch / "part.locks", self.classes / "guards/Faults.class"
        done = discover("guards", spec, java_command(self.classes, "guards.Main", "locked"), part)
        self.assertEqual(set(declarations_in(spec)), {"guards.Faults", "guards.Faults.byMode"}, done.stderr)
        self.assertEqual(findings_with(spec, part), {("unguarded-access", "guards.Faults.byMode", "unlocked")})

    def test_commons_pool_gives_a_spec_that_loads(self):
        spec = self.scratch / "pool.locks"
        done = discover("org.apache.commons.pool", spec, java_command(f"{self.classes}:{self.pool}", "PoolDriver", "50"))
        self.assertEqual((done.returncode, done.stdout), (0, "0 still borrowed\n"), done.stderr)
        declared = declarations_in(spec)
        self.assertEqual(declared["org.apache.commons.pool.impl.GenericObjectPool._numActive"], "guarded_by this")
        findings = findings_with(spec, self.pool)
        self.assertLessEqual({rule for rule, _, _ in findings}, {"unguarded-access", "missing-lock", "wrong-phase"})
        self.assertIn(("wrong-phase", "org.apache.commons.pool.impl.GenericObjectPool._factory", "setFactory"), findings)
