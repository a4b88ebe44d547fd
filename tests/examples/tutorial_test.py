"""Follows docs/tutorial.md: saves its classes, applies its changes, runs its commands and compares their output."""
import os
import re
import subprocess

from harness import BUILD, HANG, JAVA_HOME, ROOT, ScratchTest

TUTORIAL = ROOT / "docs/tutorial.md"
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def side_of(diff, marks):
    return "".join(line[1:] or "\n" for line in diff.splitlines(keepends=True) if line[0] in marks)


class Tutorial(ScratchTest):
    def save(self, source):
        name = re.search(r"\bclass (\w+)", source)[1]
        (self.scratch / f"{name}.java").write_text(source)

    def apply(self, diff):
        old, new = side_of(diff, " \n-"), side_of(diff, " \n+")
        places = [file for file in self.scratch.glob("*.java") for _ in range(file.read_text().count(old))]
        self.assertEqual(len(places), 1, f"this change must fit exactly one place:\n{diff}")
        places[0].write_text(places[0].read_text().replace(old, new))

    def output_of(self, command):
        path = os.pathsep.join([str(BUILD), str(JAVA_HOME / "bin"), os.environ["PATH"]])
        environment = {**os.environ, "PATH": path, "CLASSPATH": str(BUILD / "safejvml-annotations.jar")}
        return subprocess.run(command, shell=True, cwd=self.scratch, env=environment, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT, encoding="utf-8", timeout=HANG).stdout

    def replay(self, session):
        commands = re.findall(r"^\$ (.*)", session, re.MULTILINE)
        return "".join(f"$ {command}\n{self.output_of(command)}" for command in commands)

    def follow(self, block):
        """The block as it should be. An `sh` block sets up the shell, which output_of does for itself."""
        kind, text = block.groups()
        self.assertIn(kind, ("java", "diff", "console", "sh"))
        if kind == "java":
            self.save(text)
        elif kind == "diff":
            self.apply(text)
        elif kind == "console":
            text = self.replay(text)
        return f"```{kind}\n{text}```"

    def test_its_output_is_real(self):
        """With SAFEJVML_UPDATE=1 in the environment, it first brings the page's output up to date."""
        self.maxDiff = None
        real = BLOCK.sub(self.follow, TUTORIAL.read_text(encoding="utf-8"))
        if os.environ.get("SAFEJVML_UPDATE") == "1":
            TUTORIAL.write_text(real, encoding="utf-8")
        self.assertEqual(TUTORIAL.read_text(encoding="utf-8"), real, "SAFEJVML_UPDATE=1 rewrites the page's output")
        verdicts = re.findall(r"^(Rejected|Proved):", real, re.MULTILINE)
        self.assertEqual(verdicts, ["Rejected"] * 3 + ["Proved", "Rejected", "Proved"])
