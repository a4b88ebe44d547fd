"""Archives in memory: honest ones, and those that no library would write."""
import io
import struct
import warnings
import zipfile
import zlib
from collections import namedtuple
from unittest import mock

MIB = 1 << 20
LAUNCH_SCRIPT = b'#!/bin/bash\nexec java -jar "$0" "$@"\nexit 0\n'

Deflated = namedtuple("Deflated", "data size crc")


def archive(entries, stored=False, zip64=False):
    """From pairs of a name and its bytes."""
    out = io.BytesIO()
    with warnings.catch_warnings(), mock.patch("zipfile.ZIP64_LIMIT", 8 if zip64 else zipfile.ZIP64_LIMIT):
        warnings.simplefilter("ignore")  # of duplicate names
        with zipfile.ZipFile(out, "w", zipfile.ZIP_STORED if stored else zipfile.ZIP_DEFLATED) as writer:
            for name, data in entries:
                writer.writestr(name, data)
    return out.getvalue()


def under(folder, entries):
    return [(f"{folder}/{name}", data) for name, data in entries]


def bomb(head, mebibytes):
    """Each mebibyte is `head` and zeroes, and is deflated only once."""
    block, deflater, crc = head.ljust(MIB, b"\0"), zlib.compressobj(wbits=-15), 0
    packed = deflater.compress(block) + deflater.flush(zlib.Z_FULL_FLUSH)
    for _ in range(mebibytes):
        crc = zlib.crc32(block, crc)
    return Deflated(packed * mebibytes + deflater.flush(), mebibytes * MIB, crc)


def forged(names, contents, shared=False):
    """Every entry has the same Deflated contents; if `shared`, the very same bytes."""
    body = directory = b""
    for name in map(str.encode, names):
        fields = struct.pack("<HHHIIIIHH", 20, 0, zipfile.ZIP_DEFLATED, 0, contents.crc, len(contents.data), contents.size,
                             len(name), 0)
        directory += b"PK\1\2\x14\0" + fields + bytes(10) + struct.pack("<I", 0 if shared else len(body)) + name
        if not (shared and body):
            body += b"PK\3\4" + fields + name + contents.data
    return body + directory + b"PK\5\6" + struct.pack("<IHHIIH", 0, len(names), len(names), len(directory), len(body), 0)
