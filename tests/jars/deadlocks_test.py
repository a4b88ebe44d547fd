"""An audit finds the deadlocks that real jars are known to have, and says little else."""
import unittest

import harness

# One thread calls a.method(b) while another calls b.method(a).
SWAPPED_IN_JAVA_BASE = {
    "java.util.Hashtable": "equals asks the other table for its size",
    "java.util.Vector": "equals walks the other vector",
    "java.lang.StringBuffer": "append asks the other buffer for its length",
    "java.util.Collections$SynchronizedCollection.mutex": "addAll has the wrapped list copy the other wrapper",
    "java.io.ByteArrayOutputStream": "writeTo writes to the other stream",
}

# A logger calls its appender. An appender whose write fails has its error handler take it off the loggers.
LOG4J_CYCLE = "org.apache.log4j.AppenderSkeleton <-> org.apache.log4j.Category"


def deadlocks(*arguments):
    return [finding for finding in harness.report_of("audit", *arguments)[1]["findings"] if finding["rule"] == "deadlock"]


def chain(finding, thread):
    return [f"{step['class'].rpartition('.')[2]}.{step['method']}" for step in finding["trace"] if step["thread"] == thread]


class KnownDeadlocks(unittest.TestCase):
    def test_log4j(self):
        found = {finding["subject"]: finding for finding in deadlocks(harness.debian_jar("log4j-1.2"))}
        self.assertLessEqual(len(found), 5)
        cycle = found[LOG4J_CYCLE]
        self.assertEqual(cycle["confidence"], "high")
        logging, failing = sorted((chain(cycle, 1), chain(cycle, 2)), key=len)
        self.assertEqual((logging[0], logging[-1]), ("Category.callAppenders", "AppenderSkeleton.doAppend"))
        self.assertIn("FallbackErrorHandler.error", failing)
        self.assertEqual(failing[-1], "Category.removeAppender")

    def test_java_base(self):
        subjects = [finding["subject"] for finding in deadlocks(harness.java_base_jar())]
        self.assertEqual(len(subjects), len(set(subjects)))
        self.assertLessEqual(len(subjects), 50)
        for lock, how in SWAPPED_IN_JAVA_BASE.items():
            with self.subTest(how):
                self.assertIn(f"{lock} <-> {lock}", subjects)

    def test_guesses_are_low_and_do_not_depend_on_jobs(self):
        alone, shared = (deadlocks("--all", "--jobs", jobs, harness.debian_jar("h2")) for jobs in ("1", "4"))
        self.assertEqual(alone, shared)
        low = [finding for finding in alone if finding["confidence"] == "low"]
        self.assertTrue(0 < len(low) <= 100)
        self.assertLessEqual(len(alone) - len(low), 10)
