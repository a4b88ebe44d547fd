"""The recipes of docs/recipes.md that start Maven or Gradle, offline and with Debian's packages. `make recipes` runs them."""
import os
import shutil

import harness
from recipes import NEW_FAULT, OLD_FAULT, QUOTE, ProjectTest, recipe, workflow_commands

POM = """<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>shop</groupId><artifactId>shop</artifactId><version>1</version>
  <properties><maven.compiler.source>8</maven.compiler.source><maven.compiler.target>8</maven.compiler.target></properties>
  <dependencies>
    <dependency><groupId>org.ow2.asm</groupId><artifactId>asm</artifactId><version>debian</version></dependency>
  </dependencies>
  <build><plugins>{}</plugins></build>
</project>
"""
GRADLE = f"apply plugin: 'java'\ndependencies {{ implementation files('{harness.debian_jar('asm')}') }}\n"

# It is an unknown class unless the recipe hands on the class path.
CLIENT = "package shop; class Client { Object type() { return org.objectweb.asm.Type.getType(int.class); } }"


class BuildTools(ProjectTest):
    def set_up_maven(self, plugins):
        shutil.copytree("/usr/share/maven-repo", self.scratch / ".repository", copy_function=os.symlink)
        self.save(".mvn/maven.config", f"--offline\n-Dmaven.repo.local={self.scratch / '.repository'}\n")
        self.save("pom.xml", POM.format(plugins))

    def accept_old_fault(self):
        harness.javac([self.save_source(OLD_FAULT)], self.scratch / "target/classes")
        self.shell(recipe("Recipes"))
        shutil.rmtree(self.scratch / "target")

    def assert_fails_only_on_new_fault(self, command):
        self.save("src/main/java/shop/Client.java", CLIENT)
        self.accept_old_fault()
        output = self.shell(command)
        self.assertIn("no new findings in 2 classes", output)
        self.assertNotIn("not found", output)
        self.save_source(NEW_FAULT)
        self.assertIn(QUOTE, self.shell(command, status=1))

    def test_maven(self):
        self.set_up_maven(recipe("Maven"))
        self.assert_fails_only_on_new_fault("mvn --batch-mode process-classes")

    def test_gradle(self):
        self.save("build.gradle", GRADLE + recipe("Gradle"))
        self.assert_fails_only_on_new_fault("gradle --offline --no-daemon --gradle-user-home .gradle-home check")

    def test_every_shell_step_of_the_workflow(self):
        self.set_up_maven("")
        (self.scratch / ".safejvml").symlink_to(harness.ROOT)
        self.accept_old_fault()
        self.assertIn("no new findings", self.shell("\n".join(workflow_commands())))
        self.assertTrue((self.scratch / "safejvml.sarif").exists())
