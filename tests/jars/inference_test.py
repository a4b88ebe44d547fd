"""On real jars, the inferred spec verifies cleanly, proves no less than it did, and never covers a known race."""
import harness
from harness import report_of, safejvml


class InferredSpecs(harness.ScratchTest):
    def check(self, name, least_share, racy=()):
        jar, spec = harness.debian_jar(name), self.scratch / "inferred.locks"
        self.assertEqual(safejvml("infer", jar, "-o", spec).returncode, 0)
        status, report = report_of("verify", jar, "--spec", spec)
        self.assertEqual((status, report["findings"]), (0, []))
        fields = report["summary"]["fields"]
        self.assertGreaterEqual(fields["proved"] / fields["total"], least_share)
        for class_name, field in racy:
            body = spec.read_text().split(f"class {class_name} {{")[1].split("}")[0]
            self.assertIn(f"// field {field}: left out", body)
        return jar, spec, fields

    def test_commons_pool_also_when_stamped(self):
        jar, spec, fields = self.check("commons-pool", 0.85, [
            ("org.apache.commons.pool.impl.GenericObjectPool", "_numTestsPerEvictionRun"),
            ("org.apache.commons.pool.impl.StackKeyedObjectPool", "_totIdle")])
        stamped = self.scratch / "stamped.jar"
        self.assertEqual(safejvml("annotate", jar, "--spec", spec, "-o", stamped).returncode, 0)
        self.assertEqual(report_of("verify", stamped)[1]["summary"]["fields"], fields)

    def test_log4j(self):
        self.check("log4j-1.2", 0.45, [("org.apache.log4j.Category", "aai")])

    def test_guava_which_has_findings_before_any_inference(self):
        jar, spec = harness.debian_jar("guava"), self.scratch / "inferred.locks"
        self.assertEqual(safejvml("infer", jar, "-o", spec).returncode, 0)
        before, after = report_of("verify", jar)[1], report_of("verify", jar, "--spec", spec)[1]
        self.assertCountEqual(*([finding["fingerprint"] for finding in report["findings"]] for report in (before, after)))
        self.assertGreater(after["summary"]["fields"]["proved"], before["summary"]["fields"]["proved"])
