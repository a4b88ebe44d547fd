"""Programs that are extreme in one direction each. A function returns the classes, and the text of a spec."""
import struct

from class_builder import *

MANY = 10_000
OBJECT = "Ljava/lang/Object;"
GUARD = "class T { field n guarded_by this }"


def counter(name="T"):
    """A class whose field `n` is written under the lock in `set`."""
    built = ClassBuilder(name)
    built.field(0, "n", "I")
    built.method(PUBLIC | SYNCHRONIZED, "set", "()V", write(built) + RETURN)
    return built


def write(built, owner=None):
    return ALOAD_0 + ICONST_0 + built.use(PUTFIELD, "n", "I", owner)


def one_method(make_body):
    """T.big holds the lock throughout its body, and then writes `n` without it."""
    built = counter()
    body, max_locals, handlers = make_body(built)
    code = ALOAD_0 + MONITORENTER + body + ALOAD_0 + MONITOREXIT + write(built) + RETURN
    shifted = [(start + 2, end + 2, target + 2, caught) for start, end, target, caught in handlers]
    built.method(PUBLIC, "big", "(I)V", code, max_locals, shifted)
    return [built], GUARD


def blocks(built):
    return skippable(write(built)) * 7000, 2, []


def nested_loops(built):
    """do { write; do { write; ... } while (flag); } while (flag);"""
    count, head = 3000, write(built)
    tails = (ILOAD_1 + jump(IFEQ, -(len(head) + 4) * i - len(head) - 1) for i in range(count))
    return head * count + b"".join(tails), 2, []


def handlers_in_a_row(built):
    count, tried = 5000, write(built)
    piece = tried + jump(GOTO, 4) + POP
    caught = built.class_index("java/lang/Exception")
    return piece * count, 2, [(at, at + len(tried), at + len(piece) - 1, caught)
                              for at in range(0, count * len(piece), len(piece))]


def nested_handlers(built):
    """try { write; try { write; ... } catch (E1 e) {} } catch (E0 e) {}"""
    count, tried, catch = 3000, write(built), jump(GOTO, 4) + POP
    ends = [count * len(tried) + i * len(catch) for i in range(count)]
    return tried * count + catch * count, 2, [
        ((count - 1 - i) * len(tried), end, end + 3, built.class_index(f"E{i}")) for i, end in enumerate(ends)]


def handlers_of_one_body(built):
    """Each of the handlers covers each of the branches."""
    count, catch = 3000, jump(GOTO, 4) + POP
    tried = skippable(write(built)) * count
    return tried + catch * count, 2, [(0, len(tried), len(tried) + i * len(catch) + 3, built.class_index(f"E{i}"))
                                      for i in range(count)]


def locals_never_read(built):
    count = 7000
    return b"".join(skippable(ALOAD_0 + on_local(ASTORE, 2 + i)) for i in range(count)), count + 2, []


def locals_all_live(built):
    """Each is set, then set again on a branch of its own, and read at the end."""
    slots = range(2, 3300)
    return (b"".join(ACONST_NULL + on_local(ASTORE, i) for i in slots) +
            b"".join(skippable(ALOAD_0 + on_local(ASTORE, i)) for i in slots) +
            b"".join(on_local(ALOAD, i) + POP for i in slots)), slots.stop, []


def locals_in_a_loop(built):
    slots = range(2, 3300)
    loop = b"".join(skippable(ALOAD_0 + on_local(ASTORE, i)) for i in slots) + ILOAD_1
    return (b"".join(ACONST_NULL + on_local(ASTORE, i) for i in slots) + loop + jump(IFEQ, -len(loop)) +
            b"".join(on_local(ALOAD, i) + POP for i in slots)), slots.stop, []


def locals_under_handlers(built):
    """Each is set in a try block of its own."""
    slots, caught = range(256, 3256), built.class_index("java/lang/Exception")
    first = b"".join(ACONST_NULL + on_local(ASTORE, i) for i in slots)
    pieces = [write(built) + ALOAD_0 + on_local(ASTORE, i) + jump(GOTO, 4) + POP for i in slots]
    size = len(pieces[0])
    return first + b"".join(pieces), slots.stop, [
        (at, at + size - 4, at + size - 1, caught) for at in range(len(first), len(first) + size * len(slots), size)]


def locals_in_a_dispatcher(built):
    """An obfuscator's flattened control flow: every case sets a local, and goes back to the one head."""
    slots = range(256, 2256)
    body = b"".join(ACONST_NULL + on_local(ASTORE, i) for i in slots)
    head = len(body)
    for i in slots:
        case = ALOAD_0 + on_local(ASTORE, i)
        body += skippable(case + jump(GOTO, head - len(body) - 4 - len(case)))
    return body + b"".join(on_local(ALOAD, i) + POP for i in slots), slots.stop, []


def locals_in_a_switch(built):
    """Each case sets one of them."""
    slots = range(256, 3756)
    first = b"".join(ACONST_NULL + on_local(ASTORE, i) for i in slots)
    size = 14 + 4 * len(slots)  # with one byte of padding
    ends = [size + 8 * i for i in range(len(slots) + 1)]
    first += bytes(-(len(first) + 1) % 4)  # nop
    cases = (ALOAD_0 + on_local(ASTORE, local) + jump(GOTO, ends[-1] - at - 5) for local, at in zip(slots, ends))
    table = struct.pack(f">Bx3i{len(slots)}i", TABLESWITCH, ends[-1], 1, len(slots), *ends[:-1])
    return first + ILOAD_1 + table + b"".join(cases), slots.stop, []


def locals_and_calls(built):
    """Each holds a new object, which a call may let out."""
    slots, make = range(256, 3256), built.use(INVOKESTATIC, "make", "()LT;")
    built.method(PUBLIC | STATIC, "make", "()LT;", struct.pack(">BH", NEW, built.class_index("T")) + b"\xb0")
    return (b"".join(make + on_local(ASTORE, i) for i in slots) +
            b"".join(skippable(on_local(ALOAD, i) + built.use(INVOKEVIRTUAL, "set", "()V")) for i in slots)), slots.stop, []


def synchronized_blocks(built):
    """As javac compiles them, each with a local of its own."""
    body, handlers = b"", []
    for local in range(256, 2256):
        leave = on_local(ALOAD, local) + MONITOREXIT
        body += ALOAD_0 + DUP + on_local(ASTORE, local) + MONITORENTER
        start = len(body)
        body += write(built) + leave
        handlers.append((start, len(body), len(body) + 3, 0))
        body += jump(GOTO, 4 + len(leave)) + leave + ATHROW
    return body, 2256, handlers


def locals_far_apart(built):
    return b"".join(skippable(ALOAD_0 + on_local(ASTORE, 65534 - i % 10)) for i in range(7000)), 65535, []


METHOD_BODIES = [blocks, nested_loops, handlers_in_a_row, nested_handlers, handlers_of_one_body, locals_never_read,
                 locals_all_live, locals_in_a_loop, locals_under_handlers, locals_in_a_dispatcher,
                 locals_in_a_switch, locals_and_calls, locals_far_apart, synchronized_blocks]


def private_chain(locked, recursive=False):
    """T.enter calls m0, which calls m1, and so on. Each of them writes `n`."""
    built = counter()
    call = lambda i: ALOAD_0 + built.use(INVOKESPECIAL, f"m{i % MANY}", "()V")
    built.method(PUBLIC | (SYNCHRONIZED if locked else 0), "enter", "()V", call(0) + RETURN)
    for i in range(MANY):
        last = i + 1 == MANY
        built.method(PRIVATE, f"m{i}", "()V", (write(built) if locked or last else b"") +
                     (call(i + 1) if recursive or not last else b"") + RETURN)
    return [built], GUARD


def chain_of_classes(recursive=False):
    """T.enter holds the lock and hands its object down the chain. C9999.m, which anybody may call, writes `n`."""
    first = counter()
    call = lambda built, i: ALOAD_0 + built.use(INVOKESTATIC, "m", "(LT;)V", f"C{i % MANY}")
    first.method(PUBLIC | SYNCHRONIZED, "enter", "()V", call(first, 0) + RETURN)
    classes = [ClassBuilder(f"C{i}") for i in range(MANY)]
    for i, built in enumerate(classes):
        last = i + 1 == MANY
        built.method(PUBLIC | STATIC, "m", "(LT;)V", (write(built, "T") if last else b"") +
                     (call(built, i + 1) if recursive or not last else b"") + RETURN)
    return [first, *classes], GUARD


def levels(in_one_class, cyclic=False, calls=False):
    """Lock i has level i, which is below level i - 1. Method i holds it, and takes the next lock or, with `calls`,
    calls the next method. Without `calls`, the last one goes on to the first lock, which is the one fault."""
    owner = lambda i: "L" if in_one_class else f"L{i % MANY}"
    classes = {name: ClassBuilder(name) for name in map(owner, range(MANY))}
    declared = {name: [] for name in classes}
    for i in range(MANY):
        built = classes[owner(i)]
        lock = lambda n: built.use(GETSTATIC, f"f{n % MANY}", OBJECT, owner(n))
        inner = (built.use(INVOKESTATIC, f"m{i + 1}", "()V", owner(i + 1)) if calls and i + 1 < MANY else
                 lock(i + 1) + DUP + MONITORENTER + MONITOREXIT if not calls else b"")
        built.field(STATIC | FINAL, f"f{i}", OBJECT)
        built.method(PUBLIC | STATIC, f"m{i}", "()V", lock(i) + DUP + MONITORENTER + inner + MONITOREXIT + RETURN)
        above = f" < {owner(i - 1)}.v{(i - 1) % MANY}" if i or cyclic else ""
        declared[owner(i)].append(f"level v{i}{above}; field f{i} owned <world:v{i}>\n")
    return list(classes.values()), "".join(f"class {name} {{ {''.join(lines)} }}\n" for name, lines in declared.items())
