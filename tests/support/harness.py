"""What the Python test drivers and the benchmark share: running safejvml and javac, and finding real jars."""
import contextlib
import hashlib
import json
import os
import shutil
import subprocess
import tempfile
import unittest
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("SAFEJVML_BUILD", ROOT / "build")).resolve()
COMMAND = BUILD / "safejvml"
ANNOTATIONS_JAR = BUILD / "safejvml-annotations.jar"
JAVA_HOME = Path(os.environ.get("JAVA_HOME") or Path(shutil.which("javac")).resolve().parents[1])

COMPILED = ROOT / "build/compiled-java"

HANG = 300  # seconds; only there to end a hang
SHORT_LIVED_JVM = ["-J-XX:TieredStopAtLevel=1", "-J-XX:+UseSerialGC"]


class CompileError(AssertionError):
    pass


def is_sanitized():
    return b"__asan_init" in COMMAND.read_bytes()


def safejvml(*arguments, **options):
    """Runs the command. Its output is captured, and must be UTF-8. `options` go to subprocess.run."""
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
    return subprocess.run([COMMAND, *arguments], encoding="utf-8", timeout=HANG, **options)


def report_of(*arguments):
    """The exit status and the JSON report of a run. A crash or a fault fails the test."""
    done = safejvml("--format", "json", *arguments)
    if done.returncode not in (0, 1, 2) or not done.stdout:
        raise AssertionError(f"exit status {done.returncode} and no report:\n{done.stderr}")
    return done.returncode, json.loads(done.stdout)


def _digest_of(compiler, files, classpath):
    """The annotations count by their source, since each build has a jar of its own."""
    digest = hashlib.sha256(repr([*map(str, compiler), (JAVA_HOME / "release").read_text()]).encode())
    own_java = [*ROOT.glob("annotations/java/*/*.java"), *ROOT.glob("verifier/agent/java/*/*.java")]
    for path in map(Path, [*files, *classpath, *sorted(own_java)]):
        for file in sorted(path.rglob("*.class")) if path.is_dir() else [path]:
            digest.update(os.fsencode(file.name) + hashlib.sha256(file.read_bytes()).digest())
    return digest.hexdigest()


def _compile(compiler, files, out, classpath):
    """Compiling is most of the tests' time, so the classes are kept for the next run, and for `make sanitize`."""
    files = list(files)
    kept = COMPILED / _digest_of(compiler, files, classpath)
    if not kept.exists():
        COMPILED.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=COMPILED) as folder:
            jars = os.pathsep.join(map(str, [ANNOTATIONS_JAR, *classpath]))
            fresh = Path(folder, "classes")
            fresh.mkdir()
            done = subprocess.run([*compiler, "-nowarn", "-proc:none", "-encoding", "UTF-8", "-cp", jars, "-d", fresh, *files],
                                  stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, timeout=HANG)
            if done.returncode:
                raise CompileError(done.stdout)
            with contextlib.suppress(OSError):  # another suite has just compiled the same
                fresh.rename(kept)
    return Path(shutil.copytree(kept, out, dirs_exist_ok=True))


def javac(files, out, flags=("-g",), classpath=()):
    """Compiles Java files into the folder `out`, which it returns. The annotations are on the class path."""
    return _compile([JAVA_HOME / "bin/javac", *SHORT_LIVED_JVM, *flags], files, out, classpath)


def ecj(files, out, flags=("-g",), classpath=()):
    """The same with Eclipse's compiler."""
    return _compile(["ecj", *flags], files, out, classpath)


def compile_sources(sources, out, flags=("-g",), classpath=()):
    """javac for a dictionary from file names to their text."""
    with tempfile.TemporaryDirectory() as folder:
        for name, text in sources.items():
            Path(folder, name).write_text(text, encoding="utf-8")
        return javac([Path(folder, name) for name in sources], out, flags, classpath)


def jdk_release():
    """Such as 17."""
    version = (JAVA_HOME / "release").read_text().split('JAVA_VERSION="')[1]
    return int(version.split('"')[0].split(".")[0].split("-")[0])


def write_jar(jar, entries):
    """Writes pairs of a name and its bytes as a jar, which it returns."""
    with zipfile.ZipFile(jar, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in entries:
            archive.writestr(name, data)
    return jar


def classes_under(folder):
    """The class files of a folder, as write_jar takes them."""
    return [(str(file.relative_to(folder)), file.read_bytes()) for file in sorted(folder.rglob("*.class"))]


def debian_jar(name):
    jar = Path("/usr/share/java", f"{name}.jar")
    if not jar.exists():
        raise FileNotFoundError(f"{jar} is missing; put `deps` before your make goal to install it")
    return jar


def _java_base_classes():
    jmod = JAVA_HOME / "jmods/java.base.jmod"
    if jmod.exists():
        with zipfile.ZipFile(jmod) as archive:
            return [(name.removeprefix("classes/"), archive.read(name))
                    for name in archive.namelist() if name.endswith(".class")]
    with tempfile.TemporaryDirectory() as folder:  # newer JDKs may ship without jmods
        subprocess.run([JAVA_HOME / "bin/jimage", "extract", "--dir", folder, "--include", "regex:/java.base/.*",
                        JAVA_HOME / "lib/modules"], check=True)
        return classes_under(Path(folder, "java.base"))


def java_base_jar():
    """The classes of the JDK's java.base as a jar, made once for each JDK under the build folder."""
    jar = BUILD / "jars" / JAVA_HOME.name / "java.base.jar"
    if not jar.exists() or jar.stat().st_mtime < (JAVA_HOME / "lib/modules").stat().st_ctime:
        jar.parent.mkdir(parents=True, exist_ok=True)
        write_jar(jar.with_suffix(f".{os.getpid()}"), _java_base_classes()).replace(jar)
    return jar


class ScratchTest(unittest.TestCase):
    """Gives each test an empty folder, `self.scratch`."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="safejvml-")
        self.addCleanup(folder.cleanup)
        self.scratch = Path(folder.name)
