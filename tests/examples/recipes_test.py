"""The recipes of docs/recipes.md that need no build tool. tests/recipes/ has the others."""
import json

import harness
from recipes import NEW_FAULT, OLD_FAULT, QUOTE, ProjectTest, recipe, workflow_commands


class Recipes(ProjectTest):
    def compile(self, source):
        return harness.javac([self.save_source(source)], self.scratch / "target/classes")

    def test_the_workflow_uploads_and_fails_on_only_what_is_new(self):
        (self.scratch / ".safejvml").mkdir()
        (self.scratch / ".safejvml/build").symlink_to(harness.BUILD)
        write_sarif, judge = [command for command in workflow_commands() if "safejvml audit" in command]
        self.compile(OLD_FAULT)
        self.shell(write_sarif, status=1)  # for want of a baseline
        self.shell(recipe("Recipes"))
        self.shell(f"{write_sarif}\n{judge}")
        self.compile(NEW_FAULT)
        self.shell(write_sarif)
        [result] = json.loads((self.scratch / "safejvml.sarif").read_text())["runs"][0]["results"]
        self.assertEqual(result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"], "src/main/java/shop/Hits.java")
        self.assertIn(QUOTE, self.shell(judge, status=1))

    def test_xargs_audits_each_jar_alone(self):
        folder = self.save("repository/it's a jar/cut.jar", "PK").parent
        (folder / "log4j.jar").symlink_to(harness.debian_jar("log4j-1.2"))
        (folder / "quiet.jar").symlink_to(harness.ANNOTATIONS_JAR)
        self.shell(recipe("A repository of jars"))
        self.assertEqual((self.scratch / "statuses.tsv").read_text().replace("repository/it's a jar/", ""),
                         "0\tquiet.jar\n1\tlog4j.jar\n2\tcut.jar\n")
        self.assertEqual(sorted(page.name for page in self.scratch.glob("reports/*/*/*")), ["log4j.jar.html", "quiet.jar.html"])
