"""Plain `verify` lets an owned object pass through undeclared code without a finding, but then proves nothing of it."""
import harness
from harness import report_of

IMPORTS = """import java.util.*; import java.util.concurrent.*; import java.util.concurrent.atomic.*;
             import java.util.function.*; import safejvml.*;"""
LOCAL = """interface I { void inc(); }
           @Owners("thisThread") class C implements I, Runnable { int n; public void inc() { n++; } public void run() { n++; } }"""
OWNED = """@Owners("o") class C { int n; @Requires("this") void inc() { n++; } }"""

# In each, a C gets out to where any thread may have it, or comes in from there.
LEAKS = {
    "object": LOCAL + """class U { static Object g; static void f() { C c = new C(); g = c; c.inc(); } }""",
    "list": LOCAL + """class U { static List g; static void f() { C c = new C(); List<C> l = new ArrayList<>(); l.add(c); g
        = l; c.inc(); } }""",
    "listhelper": LOCAL + """class U { static Object g; static void k(List<?> l) { g = l.get(0); } static void f() { C c = new
        C(); List<C> l = new ArrayList<>(); l.add(c); k(l); c.inc(); } }""",
    "arrhelper": LOCAL + """class U { static Object g; static void k(Object[] l) { g = l[0]; } static void f() { C c = new C();
        k(new C[] { c} ); c.inc(); } }""",
    "objarr": LOCAL + """class U { static Object g; static void k(Object[] l) { g = l[0]; } static void f() { C c = new C();
        k(new Object[] { c} ); c.inc(); } }""",
    "iface": LOCAL + """class U { static I g; static void k(I i) { g = i; } static void f() { C c = new C(); k(c); c.inc();
        } }""",
    "lambda": LOCAL + """class U { static Runnable g; static void k(Runnable i) { g = i; } static void f() { C c = new C();
        k(()->c.inc()); c.inc(); } }""",
    "supplier": LOCAL + """class U { static Object g; static void k(Supplier<?> i) { g = i.get(); } static void f() { C c = new
        C(); k(()->c); c.inc(); } }""",
    "holder": LOCAL + """class H { Object o; } class U { static H g = new H(); static void f() { C c = new C(); g.o = c;
        c.inc(); } }""",
    "join": LOCAL + """class U { static Object g; static void f(boolean b) { C c = new C(); Object o = b?c:"x"; g = o;
        c.inc(); } }""",
    "join2": LOCAL + """class U { static Object g; static void f(boolean b,int[] a) { C c = new C(); Object o = b?c:a; g =
        o; c.inc(); } }""",
    "atomic": LOCAL + """class U { static final AtomicReference<Object> g = new AtomicReference<>(); static void f() { C c =
        new C(); g.set(c); c.inc(); } }""",
    "throw": LOCAL + """class E extends RuntimeException { Object o; E(Object o) { this.o = o; } } class U { static void f()
        { C c = new C(); c.inc(); throw new E(c); } }""",
    "ret": LOCAL + """class U { static Object g; static Object id(Object o) { return o; } static void f() { C c = new C();
        g = id(c); c.inc(); } }""",
    "generic": LOCAL + """class B<T> { T t; B(T t) { this.t = t; } } class U { static B<C> g; static void f() { C c = new C();
        g = new B<>(c); c.inc(); } }""",
    "inner": """@Owners("thisThread") class C { int n; class In implements Runnable { public void run() { n++; } }
        static Runnable g; void f() { g = new In(); n++; } }""",
    "anon": """@Owners("thisThread") class C { int n; static Object g; void f() { g = new Object() { public String
        toString() { return ""+n++; } } ; n++; } }""",
    "superleak": """class S { static Object g; void pub() { g = this; } } @Owners("thisThread") class C extends S { int
        n; void f() { pub(); n++; } }""",
    "superctor": """class S { static Object g; S() { g = this; } } @Owners("thisThread") class C extends S { int n; void
        f() { n++; } }""",
    "default": """interface D { List<Object> G = new CopyOnWriteArrayList<>(); default void pub() { G.add(this); } }
        @Owners("thisThread") class C implements D { int n; } class U { static void f(C c) { D d = c;
        d.pub(); c.n++; } }""",
    "iter": LOCAL + """class U { static Object g; static void k(Iterator<?> i) { g = i.next(); } static void f() { C c =
        new C(); List<C> l = new ArrayList<>(); l.add(c); k(l.iterator()); c.inc(); } }""",
    "iterable": LOCAL + """class U { static Object g; static void k(Iterable<?> i) { for(Object o:i)g = o; } static void f() {
        C c = new C(); List<C> l = new ArrayList<>(); l.add(c); k(l); c.inc(); } }""",
    "listasobj": LOCAL + """class U { static Object g; static void k(Object i) { g = ((List<?>)i).get(0); } static void f() { C
        c = new C(); List<C> l = new ArrayList<>(); l.add(c); k(l); c.inc(); } }""",
    "fieldlist": OWNED + """class U { static List<Object> g; private final List<@Owned("this") C> l = new ArrayList<>();
        synchronized void f() { l.get(0).inc(); } synchronized void k() { g = new ArrayList<>(l); } }""",
    "fill": OWNED + """class U { static Object g; private final List<@Owned("this") C> l = new ArrayList<>(); synchronized
        void f() { l.get(0).inc(); } static void put(List x) { x.add(g); } synchronized void k() { put(l); }
        }""",
    "cast": OWNED + """class U { static Object g; private @Owned("this") C c; synchronized void f() { c.inc(); }
        synchronized void k() { c = (C)g; } }""",
    "castarr": OWNED + """class U { static Object g; private @Owned("this") C[] c; synchronized void f() { c[0].inc(); }
        synchronized void k() { c = (C[])g; } }""",
    "castlist": OWNED + """class U { static Object g; private List<@Owned("this") C> c; synchronized void f() { c.get(0).inc();
        } synchronized void k() { c = (List<C>)g; } }""",
    "arraycopy": OWNED + """class U { static Object[] g; private final @Owned("this") C[] c = new C[1]; synchronized void f() {
        c[0].inc(); } synchronized void k() { System.arraycopy(g,0,c,0,1); } }""",
    "unknowncall": LOCAL + """class U { static void f() { C c = new C(); javax.swing.SwingUtilities.invokeLater(c); c.inc(); } }""",
    "override": LOCAL + """class S { static Object g; Object get() { return null; } static void k(S s) { g = s.get(); } }
        @Owners("thisThread") class T extends S { C c = new C(); C get() { return c; } void f() { S.k(this);
        c.inc(); } }""",
    "callback": LOCAL + """class U { static Object g; static void each(Consumer<C> k) { C c = new C(); k.accept(c); c.inc(); }
        static void f() { each(x->g = x); } }""",
    "callback2": LOCAL + """class K implements Consumer<Object> { static Object g; public void accept(Object o) { g = o; } }
        class U { static void f(Consumer<Object> k) { C c = new C(); List<C> l = new ArrayList<>();
        l.add(c); l.forEach(k); c.inc(); } }""",
}
BESIDE = LOCAL + """class U { static volatile int[] g; static void f(int[] a) { C c = new C(); g = a; c.inc(); } }"""


class Doubts(harness.ScratchTest):
    def proved(self, programs):
        harness.compile_sources({f"{name}.java": f"package {name}_; {IMPORTS} {text}" for name, text in programs.items()},
                                self.scratch, flags=("-g", "-nowarn"))
        return {name: report_of("verify", self.scratch / f"{name}_")[1]["summary"]["fields"]["proved"] for name in programs}

    def test_nothing_is_proved_of_an_object_that_is_lost_from_sight(self):
        self.assertEqual(self.proved(LEAKS), dict.fromkeys(LEAKS, 0))

    def test_an_undeclared_step_that_does_not_involve_it_is_harmless(self):
        self.assertEqual(self.proved({"beside": BESIDE}), {"beside": 1})
