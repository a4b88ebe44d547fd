"""With their annotations stripped, the programs in examples/ get them back from one run each.

An annotation is `stated` if the spec has a clause that says the same, and `implied` if it has none, but
`verify --strict` comes to the same verdict and findings without. docs/discovery.md has the count."""
import re
from collections import Counter, namedtuple

from discovering import SOURCES, declarations_in, discover, findings_with, java_command
from harness import ROOT, ScratchTest, javac, report_of

ANNOTATION = re.compile(r"@(Level|LockLevel|Locks|Owned|Owners|Requires|GuardedBy|During|After|Lent|NoWrite|Trusted)\b"
                        r"(?:\(([^)]*)\))?")
Annotation = namedtuple("Annotation", "kind values target")


def stripped(text):
    return ANNOTATION.sub("", re.sub(r"import safejvml\..*", "", text))


def target_of(source, code, found):
    """The class or member that it stands on. Classes nest at most once here."""
    outer = f"{source.parent.name}.{source.stem}"
    bare = ANNOTATION.sub(lambda each: " " * len(each[0]), code)
    start = max(bare.rfind(mark, 0, found.start()) for mark in ";{}") + 1
    head = re.compile(r"[^;{=(]*").match(bare, start)[0]
    name = re.search(r"\bclass (\w+)", head)
    if name:
        return outer if name[1] == source.stem else f"{outer}${name[1]}"
    for inner in re.finditer(r"^    \w[\w ]*class (\w+).*?^    \}", bare, re.M | re.S):
        outer += f"${inner[1]}" * (inner.start() < found.start() < inner.end())
    member = head.split()[-1]
    return f"{outer}.{'new' if member == source.stem else member}"


def annotations_of(source):
    code = re.sub(r"//.*|/\*[\s\S]*?\*/", "", source.read_text())
    return [Annotation(found[1], re.findall(r'"(.*?)"', found[2] or ""), target_of(source, code, found))
            for found in ANNOTATION.finditer(code)]


def is_level_stated(annotation, annotations, declared):
    """A level is named after the class that has it, and must lie below the same ones."""
    def class_at(level):
        return next(each.target for each in annotations if each.kind == "Level" and each.values[0].split(".")[-1] == level)

    clauses = declared.get(class_at(annotation.values[0]), "")
    return "level" in clauses and all(class_at(above) + "." in clauses for above in annotation.values[1:])


def is_stated(annotation, annotations, declared):
    clauses = declared.get(annotation.target, "")
    value = re.escape(annotation.values[0]) if annotation.values else ""
    if annotation.kind == "LockLevel":
        return is_level_stated(annotation, annotations, declared)
    if annotation.kind == "Requires":
        return "requires" in clauses and all(each in clauses for each in annotation.values)
    guard = rf"guarded_by (this\.)?{value}(?![\w.])"
    pattern = {"Level": "<world:", "Owners": f"<{value}>", "Owned": f"<{value}>|{guard}", "GuardedBy": guard,
               "During": f"during {value}", "After": f"after {value}"}.get(annotation.kind, annotation.kind.lower())
    return bool(re.search(pattern, clauses))


class Examples(ScratchTest):
    def compile_stripped(self, sources):
        for source in sources:
            copy = self.scratch / "src" / source.parent.name / source.name
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_text(stripped(source.read_text()))
        return javac([*self.scratch.glob("src/*/*.java"), SOURCES / "ShopDriver.java"], self.scratch / "stripped")

    def test_the_annotations_come_back(self):
        sources = sorted(ROOT.glob("examples/*/*.java"))
        annotated, bare = javac(sources, self.scratch / "annotated"), self.compile_stripped(sources)
        self.assertEqual([file for file in bare.rglob("*.class") if b"Lsafejvml/" in file.read_bytes()], [])
        empty = self.scratch / "empty.locks"
        empty.write_text("safejvml-locks 1\n")
        tally = Counter()
        for program in sorted({source.parent.name for source in sources}):
            spec = self.scratch / f"{program}.locks"
            main = f"{program}.Main" if (bare / program / "Main.class").exists() else "ShopDriver"
            done = discover(program, spec, java_command(bare, main))
            self.assertEqual(done.returncode, 0, done.stderr)
            self.assertEqual(report_of("verify", "--strict", "--spec", spec, bare / program)[1]["verdict"],
                             "rejected" if main == "ShopDriver" else "proved", spec.read_text())
            self.assertEqual(findings_with(spec, "--strict", bare / program),
                             findings_with(empty, "--strict", annotated / program), spec.read_text())
            annotations = [each for source in sources if source.parent.name == program for each in annotations_of(source)]
            declared = declarations_in(spec)
            tally.update("stated" if is_stated(each, annotations, declared) else "implied" for each in annotations)
        manual = (ROOT / "docs/discovery.md").read_text()
        self.assertEqual({way: int(count) for way, count in re.findall(r"^\| (stated|implied) \| (\d+)", manual, re.M)},
                         dict(tally))
