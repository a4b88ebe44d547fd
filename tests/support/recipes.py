"""What the tests of docs/recipes.md share: its recipes, and a small project to try them on."""
import os
import re
import subprocess

from harness import BUILD, HANG, JAVA_HOME, ROOT, ScratchTest

OLD_FAULT = """package shop;
public class Hits {
    private int count;
    public synchronized void add() { count++; }
    public synchronized int count() { return count; }
    public void reset() { count = 0; }
}
"""
NEW_FAULT = OLD_FAULT.replace("    public void reset", "    public void undo() { count--; }\n    public void reset")
QUOTE = "6 | public void undo() { count--; }"


def recipe(heading):
    """The first block under a heading."""
    page = (ROOT / "docs/recipes.md").read_text(encoding="utf-8")
    return re.search(rf"^#+ {heading}\n.*?^```\w+\n(.*?)^```$", page, re.MULTILINE | re.DOTALL)[1]


def workflow_commands():
    steps = re.findall(r"^ {6}[- ] run: (?:>\n)?(.*(?:\n {10}.*)*)", recipe("GitHub Actions"), re.MULTILINE)
    return [" ".join(step.split()) for step in steps]


class ProjectTest(ScratchTest):
    def save(self, path, text):
        (self.scratch / path).parent.mkdir(parents=True, exist_ok=True)
        (self.scratch / path).write_text(text)
        return self.scratch / path

    def save_source(self, text):
        return self.save("src/main/java/shop/Hits.java", text)

    def shell(self, command, status=0):
        """Runs it as a workflow's step does, and returns all that it printed."""
        path = os.pathsep.join([str(BUILD), str(JAVA_HOME / "bin"), os.environ["PATH"]])
        done = subprocess.run(["bash", "-e", "-c", command], cwd=self.scratch, env={**os.environ, "PATH": path},
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8", timeout=HANG)
        self.assertEqual(done.returncode, status, f"{command}\n{done.stdout}")
        return done.stdout
