"""Real class files with a few bytes changed at random never crash or hang `verify` or `explain`.

CORRUPTION_ROUNDS=1000 makes a longer run. A round's number is its seed.
"""
import os
import random
import zipfile

import harness
from class_reader import CALL_OPCODES, FIELD_OPCODES, ClassReader

ROUNDS = int(os.environ.get("CORRUPTION_ROUNDS", 30))

# Top-level classes that are rich in guards, locks and lambdas. Each comes with its nested ones.
NESTS = ["cache/LocalCache", "collect/MapMakerInternalMap", "collect/Streams", "io/FileBackedOutputStream",
         "util/concurrent/AbstractScheduledService", "util/concurrent/Monitor", "util/concurrent/SequentialExecutor",
         "util/concurrent/ServiceManager", "util/concurrent/Striped"]


def read_nest(archive, top):
    return [ClassReader(archive.read(name)) for name in sorted(archive.namelist())
            if name.removesuffix(".class").split("$")[0] == f"com/google/common/{top}"]


def corrupt_any_byte(chance, data, _):
    data[chance.randrange(len(data))] = chance.randrange(256)


def nudge_any_byte(chance, data, _):
    offset = chance.randrange(len(data))
    data[offset] = (data[offset] + chance.choice((-1, 1))) % 256


def corrupt_code(chance, data, instructions):
    instruction = chance.choice(instructions)
    data[instruction.offset + chance.randrange(instruction.size)] = chance.randrange(202)


def transplant_instruction(chance, data, instructions):
    """The decoder tends to accept the result, so this reaches the flow engine and the rules."""
    target = chance.choice(instructions)
    source = chance.choice([other for other in instructions if other.size == target.size])
    data[target.offset:target.offset + target.size] = data[source.offset:source.offset + source.size]


def change_kind_of_access(chance, data, instructions):
    instruction = chance.choice([other for other in instructions if other.reference] or instructions)
    data[instruction.offset] = chance.choice(FIELD_OPCODES if instruction.opcode in FIELD_OPCODES else CALL_OPCODES)


def corrupted(chance, reader):
    data = bytearray(reader.data)
    instructions = [instruction for method in reader.methods for instruction in reader.instructions(method)]
    edits = [corrupt_code, transplant_instruction, change_kind_of_access] if instructions else []
    edit = chance.choice([corrupt_any_byte, nudge_any_byte, *edits])
    for _ in range(1 + chance.randrange(1 + len(reader.methods) // 2) if edit in edits else 1):
        edit(chance, data, instructions)
    return bytes(data)


class Corruption(harness.ScratchTest):
    def check_round(self, chance, nest):
        """Returns the rules that were broken."""
        jar = harness.write_jar(self.scratch / "corrupt.jar",
                                [(f"{reader.name}.class", corrupted(chance, reader)) for reader in nest])
        status, report = harness.report_of("verify", jar, "--all")
        rules = {finding["rule"] for finding in report["findings"]}
        self.assertEqual(status, 2 if "malformed-class" in rules or report["errors"] else 1 if rules else 0)
        methods = [method.reference for reader in nest for method in reader.methods]
        for method in chance.sample(methods, 2):
            done = harness.safejvml("explain", jar, "--method", f"{method.owner}.{method.name}")
            self.assertIn(done.returncode, (0, 2), done.stderr)
        return rules

    def test_corrupt_classes_get_a_report(self):
        with zipfile.ZipFile(harness.debian_jar("guava")) as archive:
            nests = [read_nest(archive, top) for top in NESTS]
        rules = set()
        for seed in range(ROUNDS):
            with self.subTest(seed=seed):
                rules |= self.check_round(random.Random(seed), nests[seed % len(nests)])
        self.assertLessEqual({"malformed-class", "unguarded-access"}, rules)
