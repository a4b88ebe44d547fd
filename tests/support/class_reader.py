"""Just enough of a class-file reader for tests to find the bytes that they patch. It trusts its input."""
import struct
from collections import namedtuple

ACC_PRIVATE, ACC_SYNCHRONIZED, ACC_SYNTHETIC = 0x2, 0x20, 0x1000
FIELD_OPCODES, CALL_OPCODES = range(178, 182), range(182, 186)
IINC, TABLESWITCH, LOOKUPSWITCH, WIDE = 132, 170, 171, 196
UTF8, LONG, DOUBLE = 1, 5, 6

CONSTANT_SIZES = {3: 4, 4: 4, 5: 8, 6: 8, 7: 2, 8: 2, 9: 4, 10: 4, 11: 4, 12: 4, 15: 3, 16: 2, 17: 4, 18: 4, 19: 2, 20: 2}
INSTRUCTION_SIZES = {
    **dict.fromkeys([16, 18, *range(21, 26), *range(54, 59), 169, 188], 2),
    **dict.fromkeys([17, 19, 20, IINC, *range(153, 169), *range(178, 185), 187, 189, 192, 193, 198, 199], 3),
    197: 4,
    **dict.fromkeys([185, 186, 200, 201], 5),
}

Reference = namedtuple("Reference", "owner name descriptor")
Member = namedtuple("Member", "reference offset access attributes")  # attributes: name -> offset of the contents
Instruction = namedtuple("Instruction", "offset size opcode reference")


class ClassReader:
    def __init__(self, data):
        self.data = data
        self.texts, self._constants = {}, {}
        offset = self._read_pool()
        self.name = self._class_name(self.u2(offset + 2))
        self.fields, offset = self._read_members(offset + 8 + 2 * self.u2(offset + 6))
        self.methods, _ = self._read_members(offset)

    def u2(self, offset):
        return struct.unpack_from(">H", self.data, offset)[0]

    def _s4(self, offset):
        return struct.unpack_from(">i", self.data, offset)[0]

    def _read_pool(self):
        offset, index = 10, 1
        while index < self.u2(8):
            tag = self.data[offset]
            self._constants[index] = offset + 1
            size = 2 + self.u2(offset + 1) if tag == UTF8 else CONSTANT_SIZES[tag]
            if tag == UTF8:
                self.texts[index] = self.data[offset + 3:offset + 1 + size].decode(errors="replace")
            offset += 1 + size
            index += 2 if tag in (LONG, DOUBLE) else 1
        return offset

    def _text_at(self, offset):
        return self.texts[self.u2(offset)]

    def _class_name(self, index):
        return self._text_at(self._constants[index]).replace("/", ".")

    def _reference(self, index):
        offset = self._constants[index]
        name_and_type = self._constants[self.u2(offset + 2)]
        return Reference(self._class_name(self.u2(offset)), self._text_at(name_and_type), self._text_at(name_and_type + 2))

    def _read_members(self, table):
        members, offset = [], table + 2
        for _ in range(self.u2(table)):
            reference = Reference(self.name, self._text_at(offset + 2), self._text_at(offset + 4))
            member = Member(reference, offset, self.u2(offset), {})
            offset += 8
            for _ in range(self.u2(offset - 2)):
                member.attributes[self._text_at(offset)] = offset + 6
                offset += 6 + self._s4(offset + 2)
            members.append(member)
        return members, offset

    def code_range(self, method):
        code = method.attributes.get("Code")
        return range(code + 8, code + 8 + self._s4(code + 4)) if code else range(0)

    def _instruction_size(self, offset, pc):
        opcode = self.data[offset]
        table = 4 - pc % 4
        if opcode == TABLESWITCH:
            return table + 12 + 4 * (self._s4(offset + table + 8) - self._s4(offset + table + 4) + 1)
        if opcode == LOOKUPSWITCH:
            return table + 8 + 8 * self._s4(offset + table + 4)
        if opcode == WIDE:
            return 6 if self.data[offset + 1] == IINC else 4
        return INSTRUCTION_SIZES.get(opcode, 1)

    def instructions(self, method):
        code = self.code_range(method)
        offset = code.start
        while offset < code.stop:
            opcode, size = self.data[offset], self._instruction_size(offset, offset - code.start)
            names_member = opcode in FIELD_OPCODES or opcode in CALL_OPCODES
            yield Instruction(offset, size, opcode, self._reference(self.u2(offset + 1)) if names_member else None)
            offset += size

    def guard_annotation(self, member):
        """The offset of the type index of the member's @GuardedBy, if it has one."""
        table = member.attributes.get("RuntimeInvisibleAnnotations")
        contents = self.data[table:table + self._s4(table - 4)] if table else b""
        for index, text in self.texts.items():
            start = struct.pack(">HH", index, 1)  # the type, with one element
            if text.endswith("/GuardedBy;") and start in contents:
                return table + contents.index(start)
        return None
