"""Writes class files of version 49, for inputs that are too large to compile in a test. Code is given as bytes."""
import struct

PUBLIC, PRIVATE, STATIC, FINAL, SYNCHRONIZED = 0x1, 0x2, 0x8, 0x10, 0x20

ACONST_NULL, ICONST_0, ILOAD_1, ALOAD_0, POP, DUP = b"\x01", b"\x03", b"\x1b", b"\x2a", b"\x57", b"\x59"
RETURN, ATHROW, MONITORENTER, MONITOREXIT = b"\xb1", b"\xbf", b"\xc2", b"\xc3"
ILOAD, ALOAD, ISTORE, ASTORE = 0x15, 0x19, 0x36, 0x3a
IFEQ, GOTO, TABLESWITCH, NEW = 0x99, 0xa7, 0xaa, 0xbb
GETSTATIC, GETFIELD, PUTFIELD, INVOKEVIRTUAL, INVOKESPECIAL, INVOKESTATIC = 0xb2, 0xb4, 0xb5, 0xb6, 0xb7, 0xb8


def on_local(opcode, local):
    return bytes([opcode, local]) if local < 256 else struct.pack(">BBH", 0xc4, opcode, local)


def jump(opcode, distance):
    return struct.pack(">Bh", opcode, distance)


def skippable(code):
    """`if (local 1 != 0) code`"""
    return ILOAD_1 + jump(IFEQ, 3 + len(code)) + code


class ClassBuilder:
    def __init__(self, name, super_name="java/lang/Object"):
        self.name, self._pool, self._fields, self._methods = name, {}, [], []
        self._head = struct.pack(">4H", PUBLIC | 0x20, self.class_index(name), self.class_index(super_name), 0)

    def _index(self, entry):
        return self._pool.setdefault(entry, len(self._pool) + 1)

    def _text(self, text):
        return self._index(struct.pack(">BH", 1, len(text)) + text.encode())

    def class_index(self, name):
        return self._index(struct.pack(">BH", 7, self._text(name)))

    def use(self, opcode, name, descriptor, owner=None):
        """An instruction on a field or method, by default of this class."""
        typed = self._index(struct.pack(">BHH", 12, self._text(name), self._text(descriptor)))
        tag = 10 if descriptor.startswith("(") else 9
        member = self._index(struct.pack(">BHH", tag, self.class_index(owner or self.name), typed))
        return struct.pack(">BH", opcode, member)

    def field(self, access, name, descriptor):
        self._fields.append(struct.pack(">4H", access, self._text(name), self._text(descriptor), 0))

    def method(self, access, name, descriptor, code, max_locals=2, handlers=()):
        """A handler is (start, end, target, index of the class that it catches or 0)."""
        assert len(code) < 65536
        body = (struct.pack(">HHI", 4, max_locals, len(code)) + code + struct.pack(">H", len(handlers)) +
                b"".join(struct.pack(">4H", *handler) for handler in handlers) + bytes(2))
        self._methods.append(struct.pack(">5HI", access, self._text(name), self._text(descriptor), 1,
                                         self._text("Code"), len(body)) + body)

    def entry(self):
        """The name and the contents of its file."""
        counted = lambda items, more=0: struct.pack(">H", len(items) + more) + b"".join(items)
        return self.name + ".class", (b"\xca\xfe\xba\xbe\0\0\0\x31" + counted(self._pool, 1) + self._head +
                                      counted(self._fields) + counted(self._methods) + bytes(2))
