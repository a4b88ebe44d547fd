"""--include, --exclude and --release."""
import harness
from class_builder import ClassBuilder
from harness import report_of, safejvml
from samples import class_bytes, package


def verify(*options):
    return report_of("verify", package("bad"), package("client"), package("good"), *options)


def faulty_classes(*options):
    return [finding["class"] for finding in verify(*options)[1]["findings"]]


class Selection(harness.ScratchTest):
    def test_a_pattern_is_a_package_or_a_class(self):
        for pattern in "bad", "bad.*", "bad/", "bad.Bad":
            self.assertEqual(faulty_classes("--include", pattern), ["bad.Bad"], pattern)
            self.assertEqual(faulty_classes("--exclude", pattern), ["client.Client"], pattern)

    def test_only_the_first_ten_shadowed_classes_are_named(self):
        jars = [harness.write_jar(self.scratch / name, [ClassBuilder(f"C{i}", parent).entry() for i in range(13)])
                for name, parent in (("a.jar", "java/lang/Object"), ("b.jar", "java/lang/Number"))]
        warnings = safejvml("verify", *jars).stderr
        self.assertEqual(warnings.count("already defines"), 10)
        self.assertIn("3 more classes are not checked", warnings)

    def test_the_closest_pattern_decides(self):
        self.assertEqual(faulty_classes("--exclude", "bad", "--include", "bad.Bad"), ["bad.Bad"])
        self.assertEqual(faulty_classes("--include=bad", "--include=client", "--exclude=bad.Bad"), ["client.Client"])
        self.assertEqual(faulty_classes("--include=bad", "--include=client", "--exclude=bad"), ["client.Client"])

    def test_excluded_classes_are_counted_and_prevent_a_proof(self):
        self.assertEqual(report_of("verify", "--strict", package("good"))[1]["verdict"], "proved")
        status, report = verify("--strict", "--include", "good")
        self.assertEqual((status, report["verdict"]), (0, "partial"))
        self.assertEqual((report["summary"]["classes"], report["summary"]["excluded"]), (1, 2))
        text = safejvml("verify", "--strict", package("good"), package("bad"), "--exclude", "bad").stdout
        self.assertIn("no proof, because of excluded classes", text)
        self.assertIn("excluded    1 class was read, but not checked", text)

    def test_a_pattern_that_matches_nothing_gets_a_warning(self):
        status, report = verify("--exclude", "ba", "--include", "bad", "--include", "bda")
        self.assertEqual((status, report["warnings"]), (1, ["--include bda matches no class of the input",
                                                            "--exclude ba matches no class of the input"]))

    def test_excluding_everything_is_no_pass(self):
        for command in "verify", "audit", "infer":
            for options in ["--exclude", "good"], ["--include", "god"]:
                done = safejvml(command, package("good"), *options)
                self.assertEqual(done.returncode, 2)
                self.assertIn("every class of the input is excluded", done.stderr)

    def test_the_next_command_keeps_the_options_that_it_takes(self):
        options = [package("bad"), package("good"), "--release", "11", "--exclude", "good"]
        self.assertIn("--release 11 --exclude good -o", safejvml("audit", *options).stdout)
        self.assertIn("--release 11 --method", safejvml("verify", *options).stdout)

    def test_release_chooses_the_version_of_a_class(self):
        guarded = class_bytes("Bad")
        jar = harness.write_jar(self.scratch / "app.jar", [
            ("META-INF/MANIFEST.MF", "Manifest-Version: 1.0\nMulti-Release: true\n"),
            ("bad/Bad.class", guarded.replace(b"GuardedBy", b"Unrelated")),
            ("META-INF/versions/17/bad/Bad.class", guarded)])
        statuses = [safejvml("verify", jar, *options).returncode for options in ([], ["--release=17"], ["--release=11"])]
        self.assertEqual(statuses, [1, 1, 0])
