"""What `infer` declares, what it leaves out, and that its spec then holds the code to the discipline."""
import re

import harness
from harness import report_of, safejvml

IMPORTS = "import java.util.*; import java.util.concurrent.locks.*; import safejvml.*;\n"


class Inference(harness.ScratchTest):
    def compiled(self, source, name):
        harness.compile_sources({"Program.java": IMPORTS + source}, self.scratch / name)
        return self.scratch / name

    def infer(self, source):
        """The spec's lines without their comments, and the counts of a clean `verify` with it."""
        classes, self.spec = self.compiled(source, "before"), self.scratch / "inferred.locks"
        self.assertEqual(safejvml("infer", classes, "-o", self.spec).returncode, 0)
        status, report = report_of("verify", classes, "--spec", self.spec)
        self.assertEqual((status, report["findings"]), (0, []))
        self.lines = [re.sub(r"\s*//.*", "", line).strip() for line in self.spec.read_text().splitlines()]
        return report["summary"]["fields"]

    def assert_all_proved(self, source, *lines):
        fields = self.infer(source)
        self.assertEqual(fields["proved"], fields["total"], self.spec.read_text())
        for line in lines:
            self.assertIn(line, self.lines)

    def rules_after_change(self, source, old, new):
        self.assertIn(old, source)
        report = report_of("verify", self.compiled(source.replace(old, new), "after"), "--spec", self.spec)[1]
        return {finding["rule"] for finding in report["findings"]}


class Guards(Inference):
    def test_each_kind_of_lock(self):
        self.assert_all_proved("""class C {
            private static int made;
            private final Object lock = new Object();
            private final ReadWriteLock table = new ReentrantReadWriteLock();
            private final List<String> names = new ArrayList<>();
            private int a, b, c;
            public static synchronized void count() { made++; }
            public synchronized void a() { a++; names.add("a"); }
            public void b() { synchronized (lock) { b++; } }
            public void c() { table.writeLock().lock(); try { c++; } finally { table.writeLock().unlock(); } }
            public int getC() { table.readLock().lock(); try { return peek(); } finally { table.readLock().unlock(); } }
            int peek() { return c; }
        }""", "field made guarded_by C.class", "field a guarded_by this", "field names guarded_by this",
            "field b guarded_by this.lock", "field c guarded_by this.table", "method peek() requires read:this.table")

    def test_a_requirement_goes_up_through_helpers_and_overrides(self):
        source = """abstract class Base { public synchronized void go() { outer(); } void outer() { step(); } abstract void step(); }
                    class C extends Base { private int n; void step() { n++; } }"""
        self.assert_all_proved(source, "method outer() requires this", "method step() requires this")
        self.assertEqual(self.rules_after_change(source, "public synchronized", "public"), {"missing-lock"})

    def test_an_entry_point_is_never_given_a_requirement(self):
        fields = self.infer("class C { private int n; public synchronized void a() { b(); } public void b() { n++; } }")
        self.assertEqual(fields["proved"], 0)
        self.assertIn("written without a lock by the entry point C.b", self.spec.read_text())

    def test_a_lock_that_can_change_is_no_guard(self):
        fields = self.infer("""class C { private Object lock = new Object(); private int n;
            public void swap() { lock = new Object(); } public void add() { synchronized (lock) { n++; } } }""")
        self.assertEqual(fields["proved"], 0)

    def test_what_is_declared_stands(self):
        self.assert_all_proved("""class C { private final Object lock = new Object(); @GuardedBy("lock") int n;
            public synchronized void add() { synchronized (lock) { n++; } } }""")
        self.assertFalse([line for line in self.lines if line.startswith("field n")])


class Unshared(Inference):
    def test_written_only_before_it_is_shared(self):
        source = """class Config { int port; void set(int p) { port = p; } public int port() { return port; } }
                    class Use { static volatile Config current;
                        public static void load() { Config c = new Config(); c.set(80); current = c; } }"""
        self.assert_all_proved(source, "field port during init", "method set(int) during init")
        self.assertEqual(self.rules_after_change(source, "c.set(80); current = c;", "current = c; c.set(80);"), {"wrong-phase"})

    PARSER = """class Parser { private int at; public int next() { return at++; } }
                class Use { public static int parse() { Parser p = new Parser(); %s return p.next(); } }"""

    def test_confined_to_a_thread(self):
        self.assert_all_proved(self.PARSER % "", "class Parser<thisThread> {")

    def test_given_to_a_second_thread(self):
        self.assertEqual(self.infer(self.PARSER % "new Thread(p::next).start();")["proved"], 0)

    def test_lost_from_sight(self):
        self.assertEqual(self.infer(self.PARSER % 'System.getProperties().put("p", p);')["proved"], 0)

    def test_a_class_that_nothing_in_sight_makes_is_not_taken_for_confined(self):
        self.assertEqual(self.infer("class Point { int x; public void move() { x++; } }")["proved"], 0)

    SINKS = """interface Sink { void take(int n); }
               class Sum implements Sink { private int sum; public void take(int n) { sum += n; } }
               class Last implements Sink { private int last; public void take(int n) { last = n; } }
               class Feeder { private final Sink sink; Feeder(Sink s) { sink = s; } public void feed() { sink.take(1); } }
               class Use { public static void go() { new Feeder(new Sum()).feed(); Feeder f = new Feeder(new Last()); %s } }"""

    def test_confined_under_a_supertype_and_in_a_holder(self):
        self.assert_all_proved(self.SINKS % "f.feed();", "class Sink<thisThread> {", "class Feeder<thisThread> {")

    def test_a_shared_holder_shares_what_it_holds(self):
        self.assertEqual(self.infer(self.SINKS % "new Thread(f::feed).start(); f.feed();")["proved"], 0)

    def test_a_subclass_is_confined_though_its_sibling_is_not(self):
        fields = self.infer("""abstract class Tool { int runs; }
            class Server extends Tool { public void serve() { runs++; } }
            class Script extends Tool { private int line; public void step() { line++; } }
            class Use { public static final Server SERVER = new Server(); public static void go() { new Script().step(); } }""")
        self.assertIn("class Script<thisThread> {", self.lines)
        self.assertEqual((fields["proved"], fields["total"]), (1, 2))

    def test_only_a_lock_of_its_own_shows_that_a_class_is_for_sharing(self):
        source = """class Job { private int n; public void step(Object given) { synchronized (%s) { } n++; } }
                    class Use { public static void go() { new Job().step(Use.class); } }"""
        self.assert_all_proved(source.replace("{ }", "{ given.notify(); }") % "given", "class Job<thisThread> {")
        self.assertEqual(self.infer(source.replace("{ }", "{ notify(); }") % "this")["proved"], 0)


class Owners(Inference):
    TABLE = """class Table {
        static class Node { int hits; Node next; void touch() { hits++; } void link(Node n) { next = n; } }
        private final Object lock = new Object();
        private final Node head = new Node();
        private final Map<String, Node> named = new HashMap<>();
        public synchronized void add() { Node n = new Node(); n.link(head.next); head.link(n); }
        public synchronized void touchAll() { for (Node n = head; n != null; n = n.next) n.touch(); }
        public void name(String s) { synchronized (lock) { named.put(s, new Node()); } }
        public void touch(String s) { synchronized (lock) { named.get(s).touch(); } }
        %s }"""

    def test_each_holder_has_its_own_lock(self):
        self.assert_all_proved(self.TABLE % "", "class Table$Node<owner> {", "field head owned <this>",
                               "field named guarded_by this.lock owned 1 <this.lock>", "method touch() requires owner")
        self.assertEqual(self.rules_after_change(self.TABLE % "", "synchronized void touchAll", "void touchAll"),
                         {"missing-lock", "unguarded-access"})

    def test_an_object_cannot_serve_two_locks(self):
        self.infer(self.TABLE % 'public synchronized void mix() { synchronized (lock) { named.put("h", head); } }')
        self.assertNotIn("class Table$Node<owner> {", self.lines)

    def test_one_unlocked_use_spoils_the_class(self):
        self.infer(self.TABLE % "public void cheat() { head.hits++; }")
        self.assertNotIn("class Table$Node<owner> {", self.lines)

    def test_an_owned_object_that_gets_out_is_not_proved(self):
        self.infer(self.TABLE % "public Object leak() { return head; }")
        self.assertNotIn("class Table$Node<owner> {", self.lines)

    def test_undeclared_code_beside_it_spoils_nothing(self):
        self.assert_all_proved(self.TABLE % "static volatile int[] kept; public static void keep(int[] a) { kept = a; }")


class Levels(Inference):
    BANK = """class Account { private int n; public synchronized void add(Runnable then) { n++; } }
              class Bank { private final Object books = new Object(), log = new Object();
                  public void pay(Account a) { synchronized (books) { a.add(null); synchronized (log) { } } } %s }"""

    def test_levels_follow_the_nesting(self):
        self.assert_all_proved(self.BANK % "", "class Account<world:instances> {", "level instances < Bank.booksLevel",
                               "level logLevel < booksLevel", "method pay(Account) locks booksLevel, logLevel, Account.instances")
        inverted = "public void undo() { synchronized (log) { synchronized (books) { } } } public void pay"
        self.assertEqual(self.rules_after_change(self.BANK % "", "public void pay", inverted), {"lock-order"})

    def test_locks_in_a_cycle_get_none(self):
        self.infer(self.BANK % "public void undo() { synchronized (log) { synchronized (books) { } } }")
        self.assertFalse([line for line in self.lines if "logLevel" in line])
