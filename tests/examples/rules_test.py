"""The pages in docs/rules/: each example breaks its rule and no other, its output is real, and its fix mends it."""
import os
import re

import harness
from harness import ROOT, report_of, safejvml

PAGES = sorted((ROOT / "docs/rules").glob("*.md"))
EXAMPLE = re.compile(r"^## `(?P<rule>[a-z-]+)`\n.*?^```java\n(?P<source>.*?)^```$"
                     r".*?^```console\n\$ safejvml (?P<command>[^\n]*)\n(?P<output>.*?)^```$"
                     r".*?^```diff\n(?P<fix>.*?)^```$", re.MULTILINE | re.DOTALL)


def side_of(diff, marks):
    return "".join(line[1:] or "\n" for line in diff.splitlines(keepends=True) if line[0] in marks)


def file_name(source):
    return re.search(r"\bclass (\w+)", source)[1] + ".java"


class RulePages(harness.ScratchTest):
    def setUp(self):
        super().setUp()
        self.maxDiff = None
        self.examples = [example for page in PAGES for example in EXAMPLE.finditer(page.read_text(encoding="utf-8"))]

    def compile(self, sources):
        harness.compile_sources({file_name(source): source for source in sources}, self.scratch / "classes")

    def findings(self, example, *options):
        arguments = [self.scratch / word if "/" in word else word for word in example["command"].split()]
        status, report = report_of(*arguments, *options)
        self.assertLess(status, 2)
        return report["findings"]

    def with_real_output(self, example):
        text = safejvml(*example["command"].split(), cwd=self.scratch).stdout
        page = example.string
        return page[example.start():example.start("output")] + text[:text.rindex("\n\n") + 1] + \
            page[example.end("output"):example.end()]

    def test_each_rule_has_an_example(self):
        rules = re.findall(r'\[RULE_\w+\] = "([a-z-]+)"', (ROOT / "verifier/rules/findings.c").read_text())
        self.assertCountEqual([example["rule"] for example in self.examples] + ["malformed-class"], rules)

    def test_each_example_breaks_its_rule_as_shown(self):
        """With SAFEJVML_UPDATE=1 in the environment, it first brings the pages' output up to date."""
        self.compile(example["source"] for example in self.examples)
        for example in self.examples:
            with self.subTest(example["rule"]):
                self.assertEqual({finding["rule"] for finding in self.findings(example)}, {example["rule"]})
        for page in PAGES:
            real = EXAMPLE.sub(self.with_real_output, page.read_text(encoding="utf-8"))
            if os.environ.get("SAFEJVML_UPDATE") == "1":
                page.write_text(real, encoding="utf-8")
            self.assertEqual(page.read_text(encoding="utf-8"), real, "SAFEJVML_UPDATE=1 rewrites the page's output")

    def test_each_fix_leaves_no_finding(self):
        self.compile(example["source"].replace(side_of(example["fix"], " \n-"), side_of(example["fix"], " \n+"))
                     for example in self.examples)
        for example in self.examples:
            with self.subTest(example["rule"]):
                self.assertEqual(self.findings(example, "--all"), [])
