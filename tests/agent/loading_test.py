"""Which class the agent refuses, and when, on real JVMs."""
import functools
import json
import random
import re
import unittest

from harness import classes_under, safejvml, write_jar
from jvm import agent, java, java_homes
from plugins import WORK, classes, only, run_host, twins

RACERS = ["guard.Good", "guard.Bad", "guard.User", "guard.Plain", "base.Sub", "base.Base", "base.Fine", "wrap.Door",
          "wrap.Leaky", "order.Keeper", "order.Quiet"]


def scripts():
    url, memory = ("url", classes()), ("memory", classes())
    library = write_jar(WORK / "library.jar", classes_under(only("guard.Good")))
    manifest = ("META-INF/MANIFEST.MF", f"Manifest-Version: 1.0\r\nClass-Path: missing.jar lib\r\n {library.name[3:]}\r\n\r\n")
    application = write_jar(WORK / "application.jar", [manifest, *classes_under(only("guard.User"))])
    fat = write_jar(WORK / "fat.jar", [("BOOT-INF/lib/library.jar", library.read_bytes()), *(
        (f"BOOT-INF/classes/{name}", data) for name, data in classes_under(only("guard.User")))])
    broken = only("guard.Plain")
    (broken / "guard/Cut.class").write_bytes((broken / "guard/Plain.class").read_bytes()[:40])
    bad = (classes() / "guardianx/Loose.class").read_bytes().replace(b"guardianx/", b"javax/net/")
    borrowed = write_jar(WORK / "borrowed.jar", [("javax/net/Loose.class", bad)])
    large = [("padding", random.Random(0).randbytes(300_000)), *classes_under(classes())]
    scripted = WORK / "scripted.jar"
    scripted.write_bytes(b"#!/bin/sh\n" + write_jar(WORK / "large.jar", large).read_bytes())
    doomed = write_jar(WORK / "doomed.jar", large)
    return {
        "large jar": [("url", doomed), ("load", "base.Fine"), ("delete", doomed), ("load", "guard.User")],
        "large jar behind a script": [("url", scripted), ("load", "guard.User")],
        "refusal": [url, ("load", "guard.Good", "guard.Bad", "guard.Bad", "guard.Plain")],
        "user first": [url, ("load", "guard.User", "guard.Good")],
        "user first, unseen": [memory, ("load", "guard.User", "guard.Good")],
        "manifest": [("url", application), ("load", "guard.User")],
        "nested jar": [("raw", f"jar:{fat.as_uri()}!/BOOT-INF/classes/", f"jar:{fat.as_uri()}!/BOOT-INF/lib/library.jar!/"),
                       ("load", "guard.User")],
        "subclass": [url, ("load", "base.Sub", "base.Base", "base.Fine")],
        "subclass, unseen": [memory, ("load", "base.Sub", "base.Fine", "base.Base")],
        "nestmates, unseen": [memory, ("load", "nest.Outer", "nest.Outer$Careful", "nest.Outer$Careless")],
        "two loaders": [url, ("load", "guard.Good"), ("url", twins()), ("load", "guard.User", "guard.Good", "guard.Bad"),
                        url, ("load", "guard.User", "guard.Bad")],
        "parent": [("url", only("guard.Good")), ("nest",), ("url", twins()), ("load", "guard.User")],
        "cycle": [url, ("load", "cycle.A", "cycle.Top", "cycle.B", "guard.Good")],
        "cycle, turned": [url, ("load", "cycle.B", "cycle.A", "cycle.Top")],
        "cycle, unseen": [memory, ("load", "cycle.A", "cycle.Top", "cycle.B")],
        "far levels": [url, ("load", "far.Far")],
        "override": [url, ("load", "order.Keeper", "order.Quiet", "order.Loud", "order.Loud", "cycle.Top")],
        "taker last": [url, ("load", "relay.Holder", "relay.Middle", "relay.Taker")],
        "holder last": [url, ("load", "relay.Middle", "relay.Taker", "relay.Holder")],
        "relay last": [url, ("load", "relay.Taker", "relay.Holder", "relay.Middle", "relay.Maker")],
        "borrowed package": [("url", borrowed), ("load", "javax.net.Loose")],
        "siblings": [("url", only("siblings.Levels")), ("nest",), ("url", only("siblings.Left")), ("load", "siblings.Left"),
                     ("url", only("siblings.Right")), ("load", "siblings.Right")],
        "wrapper": [url, ("load", "wrap.Leaky", "wrap.Door")],
        "far wrappers": [url, ("load", "wrap.Careless", "wrap.Hasty", "wrap.Rash", "wrap.Gate", "wrap.Bolt", "wrap.Shell")],
        "wrapper, unseen": [memory, ("load", "wrap.Leaky", "wrap.Door")],
        "malformed": [("url", broken), ("load", "guard.Cut", "guard.Plain")],
        "many loaders": [step for _ in range(20) for step in (url, ("load", "guard.Good"), ("collect",))],
        "threads": [url, ("race", *RACERS)],
    }


@functools.cache
def enforced(home):
    return run_host(scripts(), agent(), home=home)


class Enforcing(unittest.TestCase):
    def expect(self, label, *wanted):
        """For each class in turn: None if it loads, or the rule that it is refused by."""
        for home in java_homes():
            with self.subTest(home=home):
                fates = [fate for _, fate in enforced(home)[1][label]]
                rules = [None if fate == "loaded" else re.search(r"VerifyError: safejvml refuses .*?\[([a-z-]+)\]|$", fate)[1] or fate
                         for fate in fates]
                self.assertEqual(rules, list(wanted), fates)

    def test_a_faulty_class_is_refused_before_its_code_runs(self):
        self.expect("refusal", None, "unguarded-access", "unguarded-access", None)
        for home in java_homes():
            done, fates = enforced(home)
            self.assertNotIn("ran", fates)
            self.assertEqual(done.stderr, "")
            self.assertIn("guard/Bad.java:4: error: Bad.n is read without its lock 'this'", fates["refusal"][1][1])
            self.assertIn("in Bad.peek𝒳", fates["refusal"][1][1])

    def test_declarations_are_read_before_their_class_loads(self):
        self.expect("user first", "unguarded-access", None)
        self.expect("manifest", "unguarded-access")
        self.expect("nested jar", "unguarded-access")
        self.expect("far levels", None)

    def test_a_large_jar_is_read_ahead_even_once_it_is_deleted(self):
        self.expect("large jar", None, "unguarded-access")
        self.expect("large jar behind a script", "unguarded-access")

    def test_the_class_path_of_a_jar_that_is_run_is_read_ahead(self):
        write_jar(WORK / "good.jar", classes_under(only("guard.Good")))
        manifest = ("META-INF/MANIFEST.MF", "Main-Class: guard.User\nClass-Path: good.jar\n\n")
        done = java(agent(), "-jar", write_jar(WORK / "main.jar", [manifest, *classes_under(only("guard.User"))]))
        self.assertIn("safejvml refuses guard.User", done.stderr)

    def test_what_cannot_be_read_ahead_is_checked_when_it_arrives(self):
        self.expect("user first, unseen", None, "unguarded-access")
        self.expect("nestmates, unseen", None, None, "unguarded-access")
        self.expect("wrapper, unseen", None, "unbalanced-lock")

    def test_a_subclass_loads_before_its_base(self):
        self.expect("subclass", "bad-override", None, None)
        self.expect("subclass, unseen", "bad-override", None, None)

    def test_two_loaders_define_one_name(self):
        self.expect("two loaders", None, None, None, None, "unguarded-access", "unguarded-access")
        self.expect("parent", "unguarded-access")

    def test_the_class_that_closes_a_level_cycle_is_refused(self):
        self.expect("cycle", None, None, "level-cycle", None)
        self.expect("cycle, turned", None, "level-cycle", None)
        self.expect("cycle, unseen", None, None, "level-cycle")
        self.expect("siblings", None, "level-cycle")

    def test_a_late_override_answers_for_the_order_that_it_breaks(self):
        self.expect("override", None, None, "lock-order", "lock-order", None)

    def test_a_class_that_leads_to_no_level_may_still_carry_the_call(self):
        self.expect("taker last", None, None, "lock-order")
        self.expect("holder last", None, None, "lock-order")
        self.expect("relay last", None, None, "lock-order", "lock-order")

    def test_a_package_of_the_jdks_hides_no_class_from_a_jar(self):
        self.expect("borrowed package", "unguarded-access")

    def test_the_misuse_of_a_wrapper_is_its_callers(self):
        self.expect("wrapper", "unbalanced-lock", None)
        self.expect("far wrappers", *["unbalanced-lock"] * 3, None, None, None)

    def test_a_malformed_class_is_refused(self):
        self.expect("malformed", "malformed-class", None)

    def test_loaders_come_and_go(self):
        self.expect("many loaders", *[None] * 20)

    def test_sixteen_threads_load_at_once(self):
        refused = {"guard.Bad": "unguarded-access", "guard.User": "unguarded-access", "base.Sub": "bad-override",
                   "wrap.Leaky": "unbalanced-lock"}
        self.expect("threads", *(refused.get(name) for name in sorted(RACERS)))


class Options(unittest.TestCase):
    def fates(self, options, *names):
        self.done, fates = run_host({"all": [("url", classes()), ("load", *names)]}, agent(options))
        return [fate == "loaded" for _, fate in fates["all"]]

    def test_warn_mode_logs_loads_and_reports(self):
        for home in java_homes():
            done, fates = run_host({"all": [("url", classes()), ("load", "guard.Bad", "cycle.A", "cycle.B", "cycle.Top")]},
                                   agent(f"mode=warn,report={WORK}/warned-%p.json"), home=home)
            self.assertEqual({fate for _, fate in fates["all"]}, {"loaded"})
            self.assertIn("ran", fates)
            self.assertEqual(re.findall(r"would refuse ([\w.]+)", done.stderr), ["guard.Bad", "cycle.B"])
            [file] = WORK.glob("warned-[0-9]*.json")
            report = json.loads(file.read_text())
            file.unlink()
            self.assertEqual((report["command"], report["verdict"]), ("agent", "rejected"))
            self.assertEqual([finding["rule"] for finding in report["findings"]], ["unguarded-access", "level-cycle"])

    def test_no_warning_is_lost_when_the_jvm_halts_at_once(self):
        steps = scripts()
        done, _ = run_host({"loaders": steps["many loaders"], "threads": [*steps["threads"], ("halt",)]}, agent("mode=warn"))
        self.assertCountEqual(re.findall(r"would refuse ([\w.]+)", done.stderr), ["guard.Bad", "guard.User", "base.Sub", "wrap.Leaky"])

    def test_a_field_is_not_proved_once_a_later_class_has_broken_its_guard(self):
        self.fates(f"mode=warn,report={WORK}/late.txt", "guard.Good", "guard.User")
        self.assertRegex((WORK / "late.txt").read_text(), r"proved +no field\n +violated +1 field")

    def test_a_text_report_suggests_a_command_that_exists(self):
        self.fates(f"report={WORK}/report.txt", "guard.Plain")
        self.assertIn("safejvml verify PATH", (WORK / "report.txt").read_text())

    def test_the_report_may_be_sarif(self):
        self.fates(f"report={WORK}/report.sarif", "guard.User")
        [result] = json.loads((WORK / "report.sarif").read_text())["runs"][0]["results"]
        self.assertEqual(result["ruleId"], "unguarded-access")

    def test_strict_refuses_what_is_only_partial(self):
        self.assertEqual(self.fates("strict,include=guard", "guard.Plain", "guard.Good"), [False, True])

    def test_strict_lets_through_what_the_jdk_generates(self):
        self.assertEqual(self.fates("strict,exclude=Host:safejvml", "made.Generates", "guard.Plain"), [True, False])

    def test_excluded_classes_load_and_still_declare(self):
        self.assertEqual(self.fates("exclude=guard.Bad:guard.Good,exclude=base", "guard.Bad", "guard.Good", "guard.User", "base.Sub"),
                         [True, True, False, True])

    def test_a_spec_declares_and_a_baseline_accepts(self):
        spec, baseline = WORK / "plain.locks", WORK / "accepted.baseline"
        spec.write_text("safejvml-locks 1\nclass guard.Plain { field n guarded_by this }\nclass guard.Absent { }\n")
        safejvml("verify", classes() / "guard/Bad.class", "--write-baseline", baseline)
        self.assertEqual(self.fates(f"spec={spec},baseline={baseline}", "guard.Plain", "guard.Bad", "guard.User"),
                         [False, True, False])

    def test_a_wrong_option_stops_the_jvm(self):
        for options, words in {"mode=lax": "mode takes enforce or warn, not 'lax'",
                               "exclud=a": "unknown option 'exclud'; did you mean 'exclude'?",
                               "include": "include needs a value",
                               "spec=/no/such.locks": "/no/such.locks: no such file",
                               "baseline=/no/such": "/no/such: no such file",
                               "report=/no/such/r.json": "report=/no/such/r.json cannot be written"}.items():
            done = java(agent(options), "-version")
            self.assertEqual(done.returncode, 1)
            self.assertIn(f"safejvml: error: the agent cannot start: {words}", done.stderr)


@functools.cache
def verified(home):
    manifest = ("META-INF/MANIFEST.MF", "Manifest-Version: 1.0\r\nImplementation-Version: 4.2\r\n\r\n")
    jar = write_jar(WORK / "plugin.jar", [manifest, *classes_under(classes())])
    return run_host({
        "jar": [("verifying", jar, f"report={WORK}/plugin.json"), ("load", "guard.Good", "guard.User", "base.Sub", "guard.No"),
                ("origin", "guard.Good"), ("close",), ("load", "guard.Plain")],
        "folder": [("verifying", classes(), "mode=warn"), ("load", "guard.User"), ("origin", "guard.User")],
        "bare space": [("verifying", f"file:{classes()}/".replace("%", "%25"), "mode=enforce"), ("load", "guard.Good")],
        "parent": [("url", only("guard.Good")), ("nest",), ("verifying", twins(), "mode=enforce"), ("load", "guard.User")],
        "wrong": [("verifying", jar, "mode=lax")],
        "threads": [("verifying", jar, "mode=enforce"), ("race", *RACERS)],
    }, home=home)


class VerifyingClassLoader(unittest.TestCase):
    def each_run(self, label):
        return [[fate for _, fate in verified(home)[1][label]] for home in java_homes()]

    def test_it_refuses_like_the_agent_and_defines_like_a_url_loader(self):
        for good, user, sub, missing, origin, closed in self.each_run("jar"):
            self.assertEqual(good, "loaded")
            self.assertRegex(user, r"^java.lang.VerifyError: safejvml refuses guard.User: .*\[unguarded-access\]")
            self.assertIn("[bad-override]", sub)
            self.assertEqual(missing, "java.lang.ClassNotFoundException: guard.No")
            self.assertRegex(origin, r"^file:.*/plugin.jar 4.2$")
            self.assertIn("ClassNotFoundException", closed)
        self.assertEqual(len(json.loads((WORK / "plugin.json").read_text())["findings"]), 2)

    def test_it_can_warn(self):
        for user, origin in self.each_run("folder"):
            self.assertEqual(user, "loaded")
            self.assertRegex(origin, r"^file:.*/classes/ null$")
        self.assertIn("would refuse guard.User", verified(java_homes()[0])[0].stderr)

    def test_a_url_may_have_a_bare_space(self):
        for fates in self.each_run("bare space"):
            self.assertEqual(fates, ["loaded"])

    def test_it_reads_its_parents_declarations(self):
        for [user] in self.each_run("parent"):
            self.assertIn("[unguarded-access]", user)

    def test_a_wrong_option_is_an_illegal_argument(self):
        for fates in self.each_run("wrong"):
            self.assertEqual(fates, ["mode takes enforce or warn, not 'lax'"])

    def test_sixteen_threads_load_at_once(self):
        for fates in self.each_run("threads"):
            self.assertEqual((len(fates), fates.count("loaded")), (len(RACERS), len(RACERS) - 4))
