"""What must work of an installation, from a folder that has nothing to do with the source."""
import os
import subprocess

from harness import BUILD, HANG, ROOT, ScratchTest, compile_sources
from jvm import agent, java

SOURCES = {
    "Tally.java": 'class Tally { @safejvml.GuardedBy("this") int n; int peek() { return n; } }',
    "Main.java": "public class Main { public static void main(String[] a) { new Tally(); } }",
    "Plugins.java": """public class Plugins { public static void main(String[] a) throws Exception {
        java.net.URL[] urls = {new java.io.File("classes").toURI().toURL()};
        new safejvml.VerifyingClassLoader(urls, null).loadClass("Tally"); } }""",
}


def run(*command, **options):
    return subprocess.run(command, capture_output=True, text=True, timeout=HANG, **options)


class InstallationTest(ScratchTest):
    def make(self, *arguments, source=ROOT):
        outside_make = {name: value for name, value in os.environ.items() if not name.startswith("MAKE")}
        done = run("make", *([f"BUILD={os.path.relpath(BUILD, ROOT)}"] if source == ROOT else []), *arguments,
                   cwd=source, env=outside_make)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)

    def check(self, prefix):
        here = self.scratch / "elsewhere"
        compile_sources(SOURCES, here / "classes")
        self.assertIn("[unguarded-access]", run(prefix / "bin/safejvml", "verify", "classes", cwd=here).stdout)
        refusal = "java.lang.VerifyError: safejvml refuses Tally"
        self.assertIn(refusal, java(agent(library=prefix / "lib/libsafejvml-agent.so"), "-cp", "classes", "Main", cwd=here).stderr)
        self.assertIn(refusal, java("-cp", f"classes:{prefix}/share/java/safejvml-annotations.jar", "Plugins", cwd=here).stderr)

        flags = run("pkg-config", "--define-prefix", "--cflags", "--libs", prefix / "lib/pkgconfig/safejvml.pc").stdout.split()
        built = run("cc", prefix / "share/doc/safejvml/examples/library/findings.c", *flags, f"-Wl,-rpath,{prefix}/lib", cwd=here)
        self.assertEqual(built.stderr, "")
        self.assertIn("[libsafejvml.so.0]", run("readelf", "-d", "a.out", cwd=here).stdout)
        done = run("./a.out", "classes", cwd=here)
        self.assertEqual((done.returncode, done.stdout),
                         (1, "Tally.java:1: unguarded-access: Tally.n is read without its lock 'this'\nverdict: rejected\n"))
