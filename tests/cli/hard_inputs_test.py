"""Huge methods, deep call chains and many lock levels are checked like any others, on a small stack."""
import json
import resource
import zipfile

import hard_inputs
import harness

STACK_BYTES = 1 << 20


def limit_stack():
    resource.setrlimit(resource.RLIMIT_STACK, (STACK_BYTES, STACK_BYTES))


class HardInputs(harness.ScratchTest):
    def write(self, program):
        classes, spec = program
        with zipfile.ZipFile(self.scratch / "a.jar", "w") as jar:
            for built in classes:
                jar.writestr(*built.entry())
        (self.scratch / "a.locks").write_text("safejvml-locks 1\n" + spec)

    def findings(self, *arguments):
        """Each as its rule and method."""
        done = harness.safejvml(*arguments, "--format", "json", "a.jar", cwd=self.scratch, preexec_fn=limit_stack)
        self.assertIn(done.returncode, (0, 1), done.stderr)
        return [(finding["rule"], finding.get("method")) for finding in json.loads(done.stdout)["findings"]]

    def assert_findings(self, program, declared, audited):
        self.write(program)
        self.assertEqual(self.findings("verify"), [])
        self.assertEqual(self.findings("verify", "--spec", "a.locks"), declared)
        self.assertEqual(self.findings("verify", "--spec", "a.locks", "--strict"), declared)
        self.assertEqual(self.findings("audit"), audited)

    def test_the_fault_at_the_end_of_a_huge_method(self):
        for body in hard_inputs.METHOD_BODIES:
            with self.subTest(body.__name__):
                self.assert_findings(hard_inputs.one_method(body), [("unguarded-access", "big")], [("race", "big")])

    def test_private_methods_inherit_a_lock_at_any_depth(self):
        self.assert_findings(hard_inputs.private_chain(locked=True, recursive=True), [], [])

    def test_private_methods_inherit_its_absence_too(self):
        self.assert_findings(hard_inputs.private_chain(locked=False), [("unguarded-access", "m9999")],
                             [("race", "m9999")])

    def test_a_recursion_through_many_classes(self):
        self.assert_findings(hard_inputs.chain_of_classes(recursive=True), [("unguarded-access", "m")], [("race", "m")])

    def test_a_chain_of_levels(self):
        for in_one_class in True, False:
            self.assert_findings(hard_inputs.levels(in_one_class), [("lock-order", "m9999")], [])

    def test_a_block_for_each_level(self):
        classes, spec = hard_inputs.levels(in_one_class=True)
        self.write((classes, spec.replace("\nlevel", " }\nclass L { level")))
        self.assertEqual(self.findings("verify", "--spec", "a.locks"), [("lock-order", "m9999")])

    def test_a_cycle_of_levels(self):
        for in_one_class in True, False:
            self.write(hard_inputs.levels(in_one_class, cyclic=True))
            self.assertEqual(self.findings("verify", "--spec", "a.locks", "--strict"), [("level-cycle", None)])

    def test_calls_that_go_down_all_levels(self):
        self.assert_findings(hard_inputs.levels(in_one_class=True, calls=True), [], [])
