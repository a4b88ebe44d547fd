"""Real jars, from five compilers, verify whole: every class is read, and every finding has a known reason."""
import unittest
import zipfile

import harness

FOR_TESTS = "A hook for tests, which takes no lock. Nothing in the jar calls it."
UNDECLARED_OVERRIDE = "It overrides a @GuardedBy method, whose callers hold the lock, but does not repeat the annotation."
LISTED_GUARD = "The lock of each guard on the monitor's list is the monitor's own, which no declaration says."

SEGMENT = "collect.MapMakerInternalMap$Segment"
SCHEDULER = "util.concurrent.AbstractScheduledService$CustomScheduler"
EXECUTOR = "util.concurrent.SequentialExecutor"
MONITOR = "util.concurrent.Monitor"

# Method and subject, within com.google.common, and why the finding is right.
GUAVA_FINDINGS = {
    ("cache.LocalCache.copyEntry", "cache.LocalCache$Segment.copyEntry"): FOR_TESTS,
    (f"{SEGMENT}.removeTableEntryForTesting", f"{SEGMENT}.removeEntryForTesting"): FOR_TESTS,
    (f"{SEGMENT}.removeFromChainForTesting", f"{SEGMENT}.removeFromChain"): FOR_TESTS,
    **{(f"collect.MapMakerInternalMap${kind}Segment.maybeDrainReferenceQueues", f"{SEGMENT}.drain{queue}ReferenceQueue"):
       UNDECLARED_OVERRIDE
       for kind, queue in [("StrongKeyWeakValue", "Value"), ("WeakKeyStrongValue", "Key"), ("WeakKeyWeakValue", "Key"),
                           ("WeakKeyWeakValue", "Value"), ("WeakKeyDummyValue", "Key")]},
    (f"{SCHEDULER}$ReschedulableCallable.initializeOrUpdateCancellationDelegate",
     f"{SCHEDULER}$SupplantableFuture.currentFuture"):
        "The future's lock is the callable's own, handed to its constructor, which no declaration says.",
    (f"{MONITOR}.signalNextWaiter", f"{MONITOR}$Guard.next"): LISTED_GUARD,
    (f"{MONITOR}.signalAllWaiters", f"{MONITOR}$Guard.next"): LISTED_GUARD,
    (f"{MONITOR}.endWaitingFor", f"{MONITOR}$Guard.next"): LISTED_GUARD,
    (f"{EXECUTOR}.execute", f"{EXECUTOR}.workerRunningState"):
        "It reads the state without the lock as a shortcut, and checks it again under the lock.",
    (f"{EXECUTOR}$QueueWorker.toString", f"{EXECUTOR}.workerRunningState"):
        "It reads the state without the lock, only to print it.",
}


def class_names(jar):
    with zipfile.ZipFile(jar) as archive:
        return {name for name in archive.namelist()
                if name.endswith(".class") and not name.endswith("module-info.class") and not name.startswith("META-INF/")}


def method_and_subject(finding):
    names = f"{finding['class']}.{finding['method']}", finding["subject"]
    return tuple(name.removeprefix("com.google.common.") for name in names)


class WholeJars(unittest.TestCase):
    def check(self, jar, known=()):
        """Another release may have mended a known finding, so none is demanded."""
        status, report = harness.report_of("verify", jar)
        self.assertEqual([finding for finding in report["findings"] if method_and_subject(finding) not in known], [])
        self.assertEqual((status, report["errors"]), (1 if report["findings"] else 0, []))
        self.assertEqual(report["summary"]["skipped_methods"], 0)
        self.assertGreaterEqual(report["summary"]["classes"], len(class_names(jar)))
        return report

    def test_java_base(self):
        self.check(harness.java_base_jar())

    def test_guava(self):
        fields = self.check(harness.debian_jar("guava"), GUAVA_FINDINGS)["summary"]["fields"]
        self.assertGreaterEqual(fields["proved"], 20)

    def test_verify_finds_what_it_would_if_it_followed_every_method(self):
        """An audit does follow all."""
        for name in "guava", "h2", "kotlin-stdlib":
            skimmed, audited = (harness.report_of(command, "--all", harness.debian_jar(name))[1] for command in ("verify", "audit"))
            self.assertCountEqual(skimmed["findings"], [each for each in audited["findings"] if each["rule"] not in ("race", "deadlock")])
            self.assertEqual(skimmed["summary"]["fields"], audited["summary"]["fields"])

    def test_java_programs(self):
        for name in "h2", "derby", "tomcat10-catalina", "tomcat10-coyote", "tomcat10-util":
            with self.subTest(name):
                self.check(harness.debian_jar(name))

    def test_runtimes_of_other_languages(self):
        for name in "scala-library", "clojure", "groovy", "kotlin-stdlib":
            with self.subTest(name):
                self.check(harness.debian_jar(name))
