"""Running real JVMs, with and without the agent."""
import os
import re
import subprocess
from pathlib import Path

from harness import BUILD, HANG, JAVA_HOME, is_sanitized

AGENT = BUILD / "libsafejvml-agent.so"
SHORT_LIVED = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"]


def release_of(home):
    return int(re.search(r'JAVA_VERSION="(?:1\.)?(\d+)', (home / "release").read_text())[1])


def java_homes():
    """The JDK of the build, and the newest one beside it if that is newer."""
    newest = max((release.parent for release in JAVA_HOME.parent.glob("*/release")), key=release_of, default=JAVA_HOME)
    return [JAVA_HOME] + [newest] * (release_of(newest) > release_of(JAVA_HOME))


def jvm_environment():
    """A sanitized agent needs ASan's runtime first in the process. The JVM handles SIGSEGV itself, and leaks."""
    if not is_sanitized():
        return dict(os.environ)
    runtime = subprocess.check_output([os.environ.get("CC", "cc"), "-print-file-name=libasan.so"], text=True).strip()
    return {**os.environ, "LD_PRELOAD": runtime, "ASAN_OPTIONS": "exitcode=99:handle_segv=0:detect_leaks=0"}


def agent(options="", library=AGENT):
    return f"-agentpath:{library}={options}"


def java(*arguments, home=JAVA_HOME, **options):
    """Runs under -Xcheck:jni, and fails the test if that complains."""
    done = subprocess.run([Path(home, "bin/java"), *SHORT_LIVED, "-Xcheck:jni", *arguments], capture_output=True,
                          encoding="utf-8", env=jvm_environment(), timeout=HANG, **options)
    complaints = re.findall(r".*(?:WARNING.*(?:JNI|native method)|FATAL ERROR|Sanitizer|runtime error).*", done.stdout + done.stderr)
    if complaints:
        raise AssertionError(done.stdout + done.stderr)
    return done
