"""What the tests of `discover` share."""
import re
from pathlib import Path

from harness import JAVA_HOME, report_of, safejvml
from jvm import SHORT_LIVED, jvm_environment

SOURCES = Path(__file__).resolve().parent / "java"


def java_command(classpath, *arguments, home=JAVA_HOME):
    return [home / "bin/java", *SHORT_LIVED, "-Xcheck:jni", "-cp", classpath, *arguments]


def discover(package, spec, command, *options, env=(), **more):
    """Fails the test if -Xcheck:jni or a sanitizer complains."""
    done = safejvml("discover", "--include", package, "-o", spec, *options, "--", *command,
                    env={**jvm_environment(), **dict(env)}, **more)
    if re.search(r"WARNING.*(?:JNI|native method)|FATAL ERROR|Sanitizer|runtime error", done.stdout + done.stderr):
        raise AssertionError(done.stdout + done.stderr)
    return done


def findings_with(spec, *arguments):
    """The rule, subject and method of each finding of `verify --spec`."""
    status, report = report_of("verify", "--spec", spec, *arguments)
    if status == 2:
        raise AssertionError(report)
    return {(finding["rule"], finding["subject"], finding["method"]) for finding in report["findings"]}


def declarations_in(spec):
    """From `a.b.C` to its formals and levels, and from `a.b.C.member` to that member's clauses."""
    found = {}
    for name, formals, body in re.findall(r"^class ([^\s<]+)(\S*) \{\n(.*?)^\}", re.sub(r" *//.*", "", spec.read_text()),
                                          re.M | re.S):
        found[name] = " ".join([formals, *re.findall(r"level .*", body)]).strip()
        for member, clauses in re.findall(r"(?:field|method) (\w+)(?:\(.*?\))? (\{[^}]*\}|.*)", body):
            found[f"{name}.{member}"] = clauses
    return found
