"""`explain` on the transfer method of the SafeJVML paper's Figure 1, as javac compiles it, agrees with its Figure 12."""
import harness

ACCOUNT = """class Account {
    @safejvml.GuardedBy("this") private int balance;
    static void transfer(Account from, Account to, int x) {
        synchronized (from) {
            synchronized (to) {
                to.balance += x;
                from.balance -= x;
            }
        }
    }
}"""

FROM, TO = "Account#1", "Account#2"
ARGUMENTS = [FROM, TO, "int"]

# Instruction, first five locals, stack and LS.
FIGURE_12 = [
    ("monitorenter", [*ARGUMENTS, FROM, None], [FROM], []),
    ("monitorenter", [*ARGUMENTS, FROM, TO], [TO], [FROM]),
    ("getfield", [*ARGUMENTS, FROM, TO], [TO, TO], [FROM, TO]),
    ("putfield", [*ARGUMENTS, FROM, TO], [TO, "int"], [FROM, TO]),
    ("getfield", [*ARGUMENTS, FROM, TO], [FROM, FROM], [FROM, TO]),
    ("putfield", [*ARGUMENTS, FROM, TO], [FROM, "int"], [FROM, TO]),
    ("monitorexit", [*ARGUMENTS, FROM, TO], [TO], [FROM, TO]),
    ("monitorexit", [*ARGUMENTS, FROM, TO], [FROM], [FROM]),
    ("return", [*ARGUMENTS, FROM, TO], [], []),
]


class Transfer(harness.ScratchTest):
    def test_aliases_and_lock_sets_are_those_of_figure_12(self):
        harness.compile_sources({"Account.java": ACCOUNT}, self.scratch)
        status, report = harness.report_of("explain", self.scratch, "--method", "Account.transfer")
        rows = [(row["instruction"].split()[0], row["locals"][:5], row["stack"], row["locks"])
                for row in report["methods"][0]["instructions"]
                if not any(row["locals"][5:]) and row["reachable"]]  # the paper leaves out the exception handlers
        shown = {mnemonic for mnemonic, *_ in FIGURE_12}
        self.assertEqual((status, [row for row in rows if row[0] in shown]), (0, FIGURE_12))
