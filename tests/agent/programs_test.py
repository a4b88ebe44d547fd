"""Real programs and the whole stock of cases under the agent, beside plain runs and `verify`."""
import json
import re
import unittest

from harness import ROOT, debian_jar, javac, report_of
from jvm import agent, java
from plugins import HERE, WORK, run_host


def findings_in(report, classes=None):
    return sorted((finding["rule"], finding["subject"], finding["class"], finding["method"] or "")
                  for finding in report["findings"] if classes is None or finding["class"] in classes)


class RealPrograms(unittest.TestCase):
    def compare(self, jar, *command):
        """The output is the same, and so are the findings in the classes that were loaded."""
        plain = java(*command)
        watched = java(agent(f"mode=warn,report={WORK}/real.json"), "-Xlog:class+load:file=loaded.log", *command, cwd=WORK)
        self.assertEqual((watched.returncode, watched.stdout), (0, plain.stdout))
        loaded = set(re.findall(r"\] (\S+) source: file:", (WORK / "loaded.log").read_text(encoding="utf-8")))
        report = json.loads((WORK / "real.json").read_text())
        self.assertEqual(report["summary"]["classes"], len(loaded))
        self.assertEqual(findings_in(report), findings_in(report_of("verify", jar)[1], loaded))
        return plain.stdout, report

    def test_h2_runs_a_script(self):
        jar = debian_jar("h2")
        output, _ = self.compare(jar, "-cp", jar, "org.h2.tools.RunScript", "-url", "jdbc:h2:mem:test", "-script",
                                 HERE / "script.sql", "-showResults")
        self.assertIn("--> 1111 2271905.00", output)

    def test_a_guava_cache_under_load(self):
        jar = debian_jar("guava")
        driver = javac([HERE / "CacheLoad.java"], WORK / "cache", classpath=[jar])
        output, report = self.compare(jar, "-cp", f"{driver}:{jar}", "CacheLoad", "20000")
        self.assertIn("from 80000 reads", output)
        self.assertGreater(report["summary"]["declarations"], 0)


class Cases(unittest.TestCase):
    """Each case has a loader of its own, which defines all its classes in the order of their names, or in reverse."""

    maxDiff = None

    @classmethod
    def setUpClass(cls):
        files = [file for family in ("guards", "levels", "owners") for file in sorted((ROOT / "tests/cases" / family).glob("*.java"))
                 if not re.search(r"// (spec|classpath):", file.read_text(encoding="utf-8"))]
        files = list({file.stem.lower(): file for file in files}.values())
        cls.classes = javac(files, WORK / "cases")
        cls.strict = {file.stem.lower(): "--strict" in file.read_text(encoding="utf-8") for file in files}

    def compare(self, kind, strict, reverse=False):
        packages = [package for package in self.strict if self.strict[package] == strict]
        scripts = {package: [(kind, self.classes), ("define", *sorted(
            (f"{package}.{file.stem}" for file in (self.classes / package).glob("*.class")), reverse=reverse))]
            for package in packages}
        run_host(scripts, agent(f"mode=warn,strict={str(strict).lower()},exclude=Host:safejvml,report={WORK}/cases.json"))
        seen = findings_in(json.loads((WORK / "cases.json").read_text()))
        wanted = [finding for package in packages
                  for finding in findings_in(report_of("verify", self.classes / package, *["--strict"] * strict)[1])]
        self.assertGreater(len(wanted), 100)
        return set(seen) - set(wanted), set(wanted) - set(seen)

    def test_the_agent_agrees_with_verify(self):
        self.assertEqual(self.compare("url", strict=False), (set(), set()))

    def test_it_agrees_under_strict(self):
        self.assertEqual(self.compare("url", strict=True, reverse=True), (set(), set()))

    def test_it_agrees_where_nothing_can_be_read_ahead(self):
        self.assertEqual(self.compare("memory", strict=False), (set(), set()))
