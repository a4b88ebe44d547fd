"""--source-root, SARIF and HTML, and that names stay text in every format."""
import functools
import html.parser
import json
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

import harness
from harness import report_of, safejvml

BANK = """package bank;
public class Bank {
    @safejvml.GuardedBy("this") private int total;
    @safejvml.GuardedBy("this") private int fees;
    private int visits;
    private final Object in = new Object(), out = new Object(), log = new Object();
    public synchronized void add() { total++; fees++; }
    private int sum() {
\t\treturn total; // \u00e9\x1b[2J
    }
    public int peek() { return sum(); }
    public synchronized void visit() { visits++; }
    public synchronized int visits() { return visits; }
    public void reset() { visits = 0; }
    public void pay() { synchronized (in) { send(); } }
    private void send() { synchronized (out) { synchronized (log) { Thread.yield(); } } }
    public void refund() { synchronized (out) { synchronized (in) { Thread.yield(); } } }
}"""

# Each of 50 locks is held while each of 50 others is taken, and the very last pair is also taken the other way round.
DENSE = "package dense; class Dense {{ {} void all() {{ {} }} void back() {{ synchronized (b49) {{ synchronized (a49) {{}} }} }} }}".format(
    "".join(f"final Object a{i} = new Object(), b{i} = new Object(); void m{i}() {{ synchronized (a{i}) {{ all(); }} }}"
            for i in range(50)),
    "".join(f"synchronized (b{i}) {{}}" for i in range(50)))

# What a class file may hold, and javac will not write. Each takes the place of a name of its own length.
CLASS = "A</script><b id=injected>'\"&lt\x1bc\u202e"
FIELD = "<img id=injected src=x onerror=alert(1)>\x9b2J\n{0}](x) #{{data}}"
SOURCE = "../\x1b[2J<!--<script>[a](b)%41 .java"
STAND_INS = {text: letter * len(text.encode()) for letter, text in zip("CFS", (CLASS, FIELD, SOURCE))}
ODD = """package odd;
class {0} {{
    @safejvml.GuardedBy("this") int {1};
    @safejvml.Trusted("</pre></noscript><b id=injected>") int other;
    static final Object LOCK = new Object();
    public int peek() {{ return {1}; }}
    public synchronized void forth() {{ synchronized (LOCK) {{ {1}++; }} }}
    public void back() {{ synchronized (LOCK) {{ synchronized (this) {{ {1}++; }} }} }}
}}""".format(STAND_INS[CLASS], STAND_INS[FIELD])


@functools.cache
def _compiled():
    folder = tempfile.TemporaryDirectory(prefix="safejvml-")
    source = STAND_INS[SOURCE][:-len(".java")] + ".java"
    harness.compile_sources({"Bank.java": BANK, "Dense.java": DENSE, source: ODD}, folder.name)
    [file] = Path(folder.name, "odd").iterdir()
    data = file.read_bytes().replace(source.encode(), SOURCE.encode())
    file.write_bytes(functools.reduce(lambda data, text: data.replace(STAND_INS[text].encode(), text.encode()),
                                      (CLASS, FIELD), data))
    return folder


def classes(name):
    return Path(_compiled().name, name)


def sarif_of(*arguments, **options):
    return json.loads(safejvml("audit", "--format", "sarif", *arguments, **options).stdout)["runs"][0]


def file_of(location):
    return location["physicalLocation"]["artifactLocation"]


def lines_of(flow):
    return [step["location"]["physicalLocation"]["region"]["startLine"] for step in flow["locations"]]


class Page(html.parser.HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.texts = [], {}
        self.feed(text)
        self.data = json.loads(self.texts["data"])

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, text):
        if self.tags:
            self.texts.setdefault(self.tags[-1][1].get("id"), text)


def page_of(*arguments):
    return Page(safejvml(*arguments, "--format", "html").stdout)


class SourceRoots(harness.ScratchTest):
    def save(self, path, text=BANK, encoding="utf-8"):
        (self.scratch / path).parent.mkdir(parents=True, exist_ok=True)
        (self.scratch / path).write_bytes(text.encode(encoding))

    def found(self, *roots, input=None):
        run = sarif_of(input or classes("bank"), *(f"--source-root={root}" for root in roots), cwd=self.scratch)
        return file_of(run["results"][0]["locations"][0])

    def test_text_quotes_the_line_however_it_was_saved(self):
        for text, encoding in (BANK, "utf-8"), (BANK.replace("\n", "\r\n"), "utf-16"):
            self.save("src/main/java/bank/Bank.java", text, encoding)
            done = safejvml("audit", classes("bank"), "--source-root", self.scratch)
            self.assertIn("[unguarded-access]\n    9 | return total; // \u00e9\\u001b[2J\n", done.stdout)
            self.assertIn(" 14 | public void reset() { visits = 0; }\n", done.stdout)
            self.assertEqual(done.stderr, "")

    def test_paths_start_at_the_root_that_holds_the_file(self):
        self.save("my app/src/bank/Bank.java")
        self.save("empty/Other.java")
        self.assertEqual(self.found("."), {"uri": "my%20app/src/bank/Bank.java", "uriBaseId": "%SRCROOT%"})
        self.assertEqual(self.found("empty", "my app/src/"), {"uri": "bank/Bank.java", "uriBaseId": "%SRCROOT2%"})
        self.assertEqual(self.found(), {"uri": "bank/Bank.java"})

    def test_of_two_modules_the_input_s_own_wins(self):
        for path in "a/src/main/java", "b/src/it/java", "b/src/main/java":
            self.save(f"{path}/bank/Bank.java")
        own = shutil.copytree(classes("bank"), self.scratch / "b/target/classes")
        self.assertEqual(self.found(".", input=own)["uri"], "b/src/main/java/bank/Bank.java")

    def test_a_file_outside_its_package_s_folder_must_declare_the_package(self):
        self.save("a/Bank.java", BANK.replace("package bank", "package bank.other"))
        self.assertNotIn("uriBaseId", self.found("."))
        self.save("b/Bank.java")
        self.assertEqual(self.found(".")["uri"], "b/Bank.java")

    def test_a_spec_file_is_found_too(self):
        self.save("specs/bank.locks", "safejvml-locks 1\nclass bank.Bank {\n    field visits guarded_by thsi\n}\n")
        run = sarif_of(classes("bank"), "--spec", self.scratch / "specs/bank.locks", "--source-root", self.scratch)
        [result] = [result for result in run["results"] if result["ruleId"] == "bad-declaration"]
        self.assertEqual(file_of(result["locations"][0])["uri"], "specs/bank.locks")

    def test_a_class_file_cannot_lead_out_of_the_root_or_to_what_is_no_source(self):
        secret = "package bank;\n" + "secret\n" * 20
        self.save("Out.java", secret)
        self.save("root/bank/keys.pem", secret)
        (self.scratch / "root/bank/Link.java").symlink_to(self.scratch / "Out.java")
        (self.scratch / "root/bank/up").symlink_to(self.scratch)
        original = (classes("bank") / "Bank.class").read_bytes()
        for claim in "../../Out.java", str(self.scratch / "Out.java"), "Link.java", "up/Out.java", "keys.pem":
            file = self.scratch / "Bank.class"
            file.write_bytes(original.replace(b"\0\x09Bank.java", len(claim).to_bytes(2, "big") + claim.encode()))
            done = safejvml("verify", file, "--source-root", self.scratch / "root")
            self.assertEqual(done.returncode, 1)
            self.assertNotIn("secret", done.stdout)
            self.assertIn("no source root holds", done.stderr)
            self.assertRegex(self.found("root", input=file)["uri"], r"^bank(/[^./][^/]*)+$")

    def test_a_root_that_is_no_folder_is_an_error(self):
        done = safejvml("verify", classes("bank"), "--source-root", self.scratch / "absent")
        self.assertEqual(done.returncode, 2)
        self.assertIn("absent: no such file or directory", done.stderr)


class Sarif(harness.ScratchTest):
    def test_it_has_what_code_scanning_needs(self):
        done = safejvml("audit", classes("bank"), "--format", "sarif", "--source-root", self.scratch)
        log = json.loads(done.stdout)
        [run] = log["runs"]
        self.assertEqual((done.returncode, log["version"]), (1, "2.1.0"))
        self.assertEqual(run["originalUriBaseIds"], {"%SRCROOT%": {"uri": f"{self.scratch.resolve().as_uri()}/"}})
        rules = run["tool"]["driver"]["rules"]
        for rule in rules:
            self.assertTrue(rule["shortDescription"]["text"] and rule["fullDescription"]["text"])
            page = harness.ROOT / re.search(r"docs/\S+\.md", rule["help"]["text"])[0]
            self.assertIn(f"`{rule['id']}`", page.read_text(encoding="utf-8"))
        self.assertEqual(
            [(rules[result["ruleIndex"]]["id"], result["ruleId"], result["partialFingerprints"]["safejvml/v1"],
              result["locations"][0]["physicalLocation"]["region"]["startLine"]) for result in run["results"]],
            [(finding["rule"], finding["rule"], finding["fingerprint"], finding["line"])
             for finding in report_of("audit", classes("bank"))[1]["findings"]])
        self.assertEqual([result["level"] for result in run["results"]], ["error", "warning", "warning"])

    def test_witnesses_are_flows_in_the_order_in_which_they_run(self):
        flows = {result["ruleId"]: list(map(lines_of, result["codeFlows"][0]["threadFlows"]))
                 for result in sarif_of(classes("bank"))["results"]}
        self.assertCountEqual(flows.pop("deadlock"), [[15, 15, 16], [17, 17]])
        self.assertEqual(flows, {"unguarded-access": [[11, 9], [7]], "race": [[14], [12]]})

    def test_bad_input_is_an_unsuccessful_run(self):
        (self.scratch / "Cut.class").write_bytes((classes("bank") / "Bank.class").read_bytes()[:9])
        run = sarif_of("Cut.class", "absent.jar", cwd=self.scratch)
        [invocation], [result] = run["invocations"], run["results"]
        self.assertFalse(invocation["executionSuccessful"])
        self.assertIn("absent.jar", invocation["toolExecutionNotifications"][0]["message"]["text"])
        self.assertEqual((result["ruleId"], file_of(result["locations"][0])), ("malformed-class", {"uri": "Cut.class"}))

    def test_other_commands_refuse_it(self):
        done = safejvml("infer", classes("bank"), "--format", "sarif")
        self.assertEqual(done.returncode, 2)
        self.assertIn("sarif and html are for verify and audit", done.stderr)


class Html(unittest.TestCase):
    def test_it_refers_to_nothing_outside(self):
        tags = page_of("audit", classes("bank")).tags
        links = [value for _, attributes in tags for name, value in attributes.items() if name in ("src", "href")]
        self.assertEqual(links, ["#findings", "#fields", "#order", "#scope"])

    def test_each_field_has_its_guard(self):
        for command, likely in ("verify", (None, False)), ("audit", ("this", True)):
            fields = page_of(command, classes("bank")).data["fields"]
            self.assertEqual([(each["name"], each["standing"], each["guard"], each["likely"]) for each in fields],
                             [("fees", "proved", "this", False), ("total", "violated", "this", False),
                              ("visits", "undeclared", *likely)])

    def test_the_order_has_its_cycle_marked_and_a_witness_for_each_edge(self):
        for command, reports in (["audit"], True), (["verify", "--strict"], True), (["verify"], False):
            data = page_of(*command, classes("bank")).data
            edges = {(edge["held"].split(".")[-1], edge["wanted"].split(".")[-1]): edge for edge in data["edges"]}
            cycle = {("in", "out"), ("out", "in")}
            self.assertEqual(set(edges), {*cycle, ("in", "log"), ("out", "log")})
            self.assertEqual({pair for pair, edge in edges.items() if edge["cyclic"]}, cycle)
            self.assertEqual({pair: data["findings"][edge["finding"]]["rule"] for pair, edge in edges.items()
                              if edge["finding"] is not None}, dict.fromkeys(cycle if reports else [], "deadlock"))
            self.assertEqual([(step["line"], step["note"]) for step in edges["in", "out"]["steps"]],
                             [(15, "holds Bank.in"), (15, "calls Bank.send"), (16, "takes Bank.out")])

    def test_a_dense_order_is_cut_short_and_says_so(self):
        data = page_of("verify", "--strict", classes("dense")).data
        self.assertEqual((len(data["edges"]), data["edges_left_out"]), (2002, 499))
        self.assertEqual({edge["held"] for edge in data["edges"] if edge["finding"] is not None},
                         {"dense.Dense.a49", "dense.Dense.b49"})

    def test_unreadable_input_still_gets_a_page(self):
        self.assertEqual(page_of("audit", "absent.jar").data["errors"], ["absent.jar: no such file or directory"])


class HostileNames(harness.ScratchTest):
    def assert_printable(self, text):
        self.assertEqual({character for character in text if not character.isprintable()}, {"\n"})

    def test_no_format_lets_a_control_character_through(self):
        for format in "text", "json", "sarif", "html":
            done = safejvml("audit", classes("odd"), "--format", format, "--source-root", self.scratch)
            self.assertEqual(done.returncode, 1)
            self.assert_printable(done.stdout + done.stderr)
            self.assertIn("onerror=alert(1)", done.stdout)

    def test_json_has_the_very_names(self):
        finding = report_of("verify", classes("odd"))[1]["findings"][0]
        self.assertEqual((finding["subject"], finding["file"]), (f"odd.{CLASS}.{FIELD}".replace("/", "."), f"odd/A</{SOURCE}"))

    def test_sarif_has_no_link_no_placeholder_and_only_plain_uris(self):
        result = sarif_of(classes("odd"))["results"][0]
        self.assertIn(r"{{0}}\](x)", result["message"]["text"])
        self.assertEqual(file_of(result["locations"][0])["uri"], "odd/A%3C/%1B%5B2J%3C!--%3Cscript%3E%5Ba%5D%28b%29%2541%20.java")

    def test_html_has_no_element_of_theirs(self):
        folder = shutil.copytree(classes("odd"), self.scratch / "<b id=injected>")
        tags = page_of("audit", folder).tags
        self.assertEqual([tag for tag, attributes in tags if attributes.get("id") == "injected"], [])
        self.assertEqual([tag for tag, _ in tags].count("script"), 2)

    def test_a_baseline_has_one_line_for_each_and_reads_them_back(self):
        file = self.scratch / "baseline"
        safejvml("audit", classes("odd"), "--write-baseline", file)
        self.assert_printable(file.read_text(encoding="utf-8"))
        self.assertEqual(len(file.read_text(encoding="utf-8").splitlines()), 3)
        status, report = report_of("audit", classes("odd"), "--baseline", file)
        self.assertEqual((status, report["summary"]["baselined"]), (0, 2))


class Browser(harness.ScratchTest):
    def run_in_chromium(self, page):
        flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
                 "--disable-component-update", "--disable-sync", f"--user-data-dir={self.scratch / 'profile'}",
                 *(["--no-sandbox"] if os.geteuid() == 0 else [])]
        done = subprocess.run(["chromium", *flags, "--dump-dom", page.as_uri()], capture_output=True, encoding="utf-8",
                              timeout=harness.HANG)
        self.assertEqual(done.returncode, 0, done.stderr)
        return Page(done.stdout)

    def test_a_visit_to_a_large_report_with_hostile_names(self):
        page = self.scratch / "report.html"
        safejvml("audit", harness.debian_jar("derby"), classes("bank"), classes("odd"), "--all", "--format=html", "-o", page)
        visit = Path(__file__).with_name("visit.js").read_text()
        page.write_text(page.read_text(encoding="utf-8").replace("</body>", f"<script>{visit}</script>"), encoding="utf-8")
        shown = self.run_in_chromium(page)
        seen, findings = json.loads(shown.texts["seen"]), shown.data["findings"]
        self.assertIn("<img id=injected src=x onerror=alert(1)>\\u009b2J", seen.pop("hostileFinding"))
        self.assertRegex(seen.pop("witness"), "Bank.in \u2192 Bank.out.*holds Bank.in.*calls Bank.send.*takes Bank.out")
        self.assertEqual(seen, {
            "rowsAtFirst": 200,
            "rowsAfterMore": min(len(findings), 1200),
            "likelyDeadlocks": sum(each["rule"] == "deadlock" and each["confidence"] == "high" for each in findings),
            "fieldRow": ["visitsbank.Bank", "thisheld in 2 of 3 methods that use it", "likely guard", "1"],
            "afterFieldLink": ["findings", "race"],
            "arrows": ["edge acyclic", "edge acyclic", "edge reported", "edge reported"],
            "afterEdgeLink": ["findings", "deadlock"],
            "overlappingBoxes": 0,
            "injected": 0,
        })
