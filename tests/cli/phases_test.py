"""Intervals through the other commands: `infer` proposes them, `annotate` stores them and `explain` shows them."""
import harness
from harness import report_of, safejvml

SOURCE = """class Sum extends Thread {
    private long result;
    @Override public void run() { add(1); }
    void add(int n) { result += n; }
    public long result() { return result; }
}
class Count implements Runnable {
    int count;
    @Override public void run() { count++; }
}
class Early extends Thread {
    int seen;
    @Override public void run() { seen++; }
}
class Use {
    static long sums() throws Exception {
        Sum[] sums = {new Sum(), new Sum()};
        for (Sum sum : sums) sum.start();
        for (Sum sum : sums) sum.join();
        return sums[0].result();
    }
    static int count(java.util.concurrent.ExecutorService pool) throws Exception {
        Count count = new Count();
        pool.submit(count).get();
        return count.count;
    }
    static int early() throws Exception { Early early = new Early(); early.start(); early.join(1); return early.seen; }
}"""


class Phases(harness.ScratchTest):
    def test_inferred_intervals_are_stored_shown_and_enforced(self):
        classes, spec, stamped = self.scratch / "classes", self.scratch / "x.locks", self.scratch / "stamped"
        harness.compile_sources({"Use.java": SOURCE}, classes)
        self.assertEqual(safejvml("infer", classes, "-o", spec).returncode, 0)
        lines = {line.split("//")[0].strip() for line in spec.read_text().splitlines()}
        self.assertEqual({line for line in lines if line.startswith(("field", "method"))},
                         {"field result during this", "method add(int) during this", "method result() after this",
                          "field count during this"})

        self.assertEqual(safejvml("annotate", classes, "--spec", spec, "-o", stamped).returncode, 0)
        status, report = report_of("verify", stamped)
        self.assertEqual((status, report["summary"]["fields"]["proved"]), (0, 2))

        rows = report_of("explain", stamped, "--method", "Use.sums")[1]["methods"][0]["instructions"]
        self.assertEqual(rows[0]["ended"], [])
        self.assertIn("all in array#1", rows[-1]["ended"])
        self.assertRegex(safejvml("explain", stamped, "--method", "Sum.result").stdout, r"L_min +ended\n.* Sum#1\n")

        changed = self.scratch / "changed"
        harness.compile_sources({"Use.java": SOURCE.replace("sum.join()", "sum.join(1)")}, changed)
        findings = report_of("verify", changed, "--spec", spec)[1]["findings"]
        self.assertEqual([(each["rule"], each["subject"]) for each in findings], [("wrong-phase", "Sum.result")])
