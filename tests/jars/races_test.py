"""An audit finds the known races of real jars by default, and accuses none of the fields known to be safe."""
import unittest

import harness


class KnownRaces(unittest.TestCase):
    def check(self, jar, package, races, safe):
        """`races` maps a field to the methods that touch it without its guard."""
        status, report = harness.report_of("audit", jar)
        self.assertEqual((status, report["errors"]), (1, []))
        accused = {}
        for finding in report["findings"]:
            if finding["rule"] == "race":
                accused.setdefault(finding["subject"].removeprefix(f"{package}."), set()).add(finding["method"])
        self.assertEqual({field: accused.get(field) for field in races}, races)
        self.assertEqual([field for field in safe if field in accused], [])
        return accused

    def test_log4j(self):
        races = {
            # removeAllAppenders can clear it between the test for null and the use.
            "Category.aai": {"isAttached"},
            # One SimpleDateFormat serves every table, each under its own lock.
            "chainsaw.MyTableModel.DATE_FORMATTER": {"getValueAt"},
        }
        safe = [
            "spi.ThrowableInformation.rep",  # filled on first use, in a synchronized method
            "chainsaw.MyTableModel.EMPTY_LIST",  # an empty array, which only tells toArray the type
        ]
        accused = self.check(harness.debian_jar("log4j-1.2"), "org.apache.log4j", races, safe)
        self.assertNotIn("checkEntryConditions", accused["AppenderSkeleton.closed"], "doAppend holds the lock for it")
        self.assertLess(len(accused), 25)

    def test_commons_pool(self):
        races = {
            # evict calls this private helper after it has left its synchronized block.
            "GenericObjectPool._numTestsPerEvictionRun": {"getNumTests"},
            "StackKeyedObjectPool._totIdle": {"getTotIdle"},
        }
        safe = [
            "GenericObjectPool._numActive",  # synchronized methods and blocks, all on the pool
            "GenericKeyedObjectPool._evictionKeyCursor",  # its private helper is only called under the lock
            "EvictionTimer._usageCount",  # static, under the class's lock
        ]
        self.check(harness.debian_jar("commons-pool"), "org.apache.commons.pool.impl", races, safe)

    def test_java_base(self):
        races = {"io.CharArrayWriter.count": {"reset", "size"}}  # the others hold Writer.lock
        safe = [
            "util.concurrent.CyclicBarrier.count",  # a ReentrantLock, also held for its private helpers
            "lang.String.hash",  # a cache that any thread may fill again
            "util.ArrayList.size",  # no sign of threads
        ]
        self.check(harness.java_base_jar(), "java", races, safe)

    def test_findings_do_not_depend_on_jobs(self):
        jar = harness.debian_jar("h2")
        one, four = (harness.report_of("audit", "--all", "--jobs", jobs, jar)[1]["findings"] for jobs in "14")
        self.assertTrue(one)
        self.assertEqual(one, four)
