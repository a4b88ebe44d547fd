"""Small programs for the agent to load, and the host that loads them."""
import atexit
import functools
import shutil
import tempfile
from collections import defaultdict
from pathlib import Path

from harness import ANNOTATIONS_JAR, compile_sources, javac
from jvm import java, release_of

HERE = Path(__file__).parent
WORK = Path(tempfile.mkdtemp(prefix="safejvml agent é%41-"))
atexit.register(shutil.rmtree, WORK)

LOCK = "public final java.util.concurrent.locks.ReentrantLock lock = new java.util.concurrent.locks.ReentrantLock();"

SOURCES = {
    "guard.Good": 'public class Good { @GuardedBy("this") public int n; public synchronized void add() { n++; } }',
    "guard.Bad": """public class Bad {
        static { System.out.println("ran\\tguard.Bad\\tits code"); }
        @GuardedBy("this") int n;
        int peek𝒳() { return n; } }""",
    "guardianx.Loose": 'public class Loose { @GuardedBy("this") int n; int peek() { return n; } }',  # as long as javax.net
    "guard.User": "public class User { int peek(Good good) { return good.n; } }",
    "guard.Plain": "public class Plain { int n; void add() { n++; } }",
    "base.Base": "public class Base { protected int n; public void step() { } }",
    "base.Sub": 'public class Sub extends Base { @GuardedBy("this") public void step() { } }',
    "base.Fine": 'public class Fine extends Base { @GuardedBy("this") int m = 1; }',
    "nest.Outer": """public class Outer {
        @GuardedBy("this") private int n;
        private void add() { n++; }
        public class Careful { void run() { synchronized (Outer.this) { add(); } } }
        public class Careless { void run() { add(); } } }""",
    "cycle.Top": '@LockLevel(name = "t") public class Top { }',
    "cycle.A": '@LockLevel(name = "a", below = "Top.t", above = "B.b") public class A { }',
    "cycle.B": '@LockLevel(name = "b", above = "Top.t") public class B { }',
    "far.Far": '@LockLevel(name = "f", below = {"cycle.Top.t", "Keeper.low"}) public class Far { }',
    "order.Keeper": """@LockLevel(name = "high") @LockLevel(name = "low", below = "high") public class Keeper {
        public static final @Level("high") Object HIGH = new Object();
        public static final @Level("low") Object LOW = new Object();
        public void hook() { }
        public void run() { synchronized (LOW) { hook(); } } }""",
    "order.Quiet": "public class Quiet extends Keeper { public void hook() { } }",
    "order.Loud": "public class Loud extends Keeper { public void hook() { synchronized (HIGH) { } } }",
    "relay.Hook": "public interface Hook { void go(); }",
    "relay.Service": "public interface Service { void serve(); }",
    "relay.Holder": "public class Holder { Hook hook; void run() { synchronized (order.Keeper.LOW) { hook.go(); } } }",
    "relay.Middle": "public class Middle implements Hook { Service next; public void go() { next.serve(); } }",
    "relay.Maker": "public class Maker { static Service next; Hook make() { return () -> next.serve(); } }",
    "relay.Taker": "public class Taker implements Service { public void serve() { synchronized (order.Keeper.HIGH) { } } }",
    "made.Generates": """@Trusted("reflection") public class Generates {
        interface Hidden { }
        static {
            java.lang.reflect.Proxy.newProxyInstance(Hidden.class.getClassLoader(), new Class<?>[] {Hidden.class}, (p, m, a) -> null);
            String sheet = "<stylesheet version='1.0' xmlns='http://www.w3.org/1999/XSL/Transform'/>";
            try {
                javax.xml.transform.TransformerFactory.newInstance().newTransformer(
                    new javax.xml.transform.stream.StreamSource(new java.io.StringReader(sheet)));
            } catch (Exception refused) { throw new IllegalStateException(refused); } } }""",
    "siblings.Levels": '@LockLevel(name = "x") @LockLevel(name = "y") public class Levels { }',
    "siblings.Left": '@LockLevel(name = "l", above = "Levels.x", below = "Levels.y") public class Left { }',
    "siblings.Right": '@LockLevel(name = "r", above = "Levels.y", below = "Levels.x") public class Right { }',
    "wrap.Door": f"public class Door {{ {LOCK} public void shut() {{ lock.lock(); }} public void open() {{ lock.unlock(); }} }}",
    "wrap.Gate": "public class Gate extends Door { }",
    "wrap.Careless": "public class Careless { void pass(Gate gate, int n) { gate.shut(); if (n > 0) return; gate.open(); } }",
    "wrap.Latch": "public interface Latch { void shut(); void open(); }",
    "wrap.Bolt": f"public class Bolt implements Latch {{ {LOCK} public void shut() {{ lock.lock(); }} public void open() {{ lock.unlock(); }} }}",
    "wrap.Hasty": "public class Hasty { Latch latch = new Bolt(); void pass(int n) { Latch l = latch; l.shut(); if (n > 0) return; l.open(); } }",
    "wrap.Inner": f"public class Inner {{ {LOCK} public void lock() {{ lock.lock(); }} public void unlock() {{ lock.unlock(); }} }}",
    "wrap.Shell": "public class Shell { final Inner inner = new Inner(); void lock() { inner.lock(); } void unlock() { inner.unlock(); } }",
    "wrap.Rash": "public class Rash { void pass(Shell outer, int n) { outer.lock(); if (n > 0) return; outer.unlock(); } }",
    "wrap.Leaky": "public class Leaky { void pass(Door door, int n) { door.shut(); if (n > 0) return; door.open(); } }",
}

# The same names, with the other verdicts.
TWINS = {
    "guard.Good": "public class Good { public int n; }",
    "guard.User": SOURCES["guard.User"],
    "guard.Bad": "public class Bad { }",
}


def compile_classes(sources, name):
    files = {f"{full.split('.')[1]}.java": f"package {full.split('.')[0]}; import safejvml.*; {text}"
             for full, text in sources.items()}
    return compile_sources(files, WORK / name)


@functools.cache
def classes():
    return compile_classes(SOURCES, "classes")


@functools.cache
def twins():
    return compile_classes(TWINS, "twins")


def only(*names):
    """A folder with just these classes."""
    folder = WORK / "+".join(names)
    for name in names:
        file = Path(*name.split(".")).with_suffix(".class")
        (folder / file).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(classes() / file, folder / file)
    return folder


@functools.cache
def host():
    return javac([HERE / "Host.java"], WORK / "host")


def run_host(scripts, *flags, **options):
    """`scripts` maps labels to lists of Host's steps. Gives the run, and for each label its pairs of name and fate."""
    script = WORK / "script"
    steps = [step for label, steps in scripts.items() for step in [("begin", label), *steps]]
    script.write_text("".join("\t".join(map(str, step)) + "\n" for step in steps), encoding="utf-8")
    native = ["--enable-native-access=ALL-UNNAMED"] if "home" in options and release_of(options["home"]) > 21 else []
    done = java(*flags, *native, "-Dfile.encoding=UTF-8", "-Dstdout.encoding=UTF-8", "-cp", f"{host()}:{ANNOTATIONS_JAR}",
                "Host", script, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    fates = defaultdict(list)
    for line in done.stdout.splitlines():
        label, name, fate = line.split("\t")
        fates[label].append((name, fate))
    return done, fates
