"""The same classes give the same report, however they are packed."""
import functools
import io
import zipfile

import harness
from harness import report_of, safejvml
from samples import class_bytes
from zips import LAUNCH_SCRIPT, archive, under

BAD, GOOD = "bad/Bad.class", "good/Good.class"
MULTI_RELEASE = ("META-INF/MANIFEST.MF", "Manifest-Version: 1.0\r\nMulti-Release: true\r\n")
SIGNATURE = ("META-INF/KEY.SF", "digests")


@functools.cache
def real_classes():
    """In two interleaved halves, so that each half uses the other and no order of names survives."""
    with zipfile.ZipFile(harness.debian_jar("log4j-1.2")) as jar:
        classes = [(name, jar.read(name)) for name in sorted(jar.namelist()) if name.endswith(".class")]
    return classes[1::2], classes[::2]


def war(own, library):
    return archive([("index.jsp", "<html>"), *under("WEB-INF/classes", own), ("WEB-INF/lib/x.jar", archive(library))])


def boot_jar(own, library):
    return archive([*under("BOOT-INF/classes", own), ("BOOT-INF/lib/x.jar", archive(library))], stored=True)


FORMS = {
    "stored.jar": lambda one, other: archive(one + other, stored=True),
    "zip64.jar": lambda one, other: archive(one + other, zip64=True),
    "boot.jar": boot_jar,
    "boot-service": lambda one, other: LAUNCH_SCRIPT + boot_jar(one, other),
    "app.war": war,
    "app.ear": lambda one, other: archive([("web.war", war(one[:9], one[9:])), ("lib/y.jar", archive(other))]),
    "app.aar": lambda one, other: archive([("classes.jar", archive(one)), ("libs/y.jar", archive(other))]),
    "app.jmod": lambda one, other: b"JM\1\0" + archive(under("classes", one + other)),
    "versions.jar": lambda one, other: archive([MULTI_RELEASE, *one, *under("META-INF/versions/11", other)]),
    "from a Mac, déjà vu.bin": lambda one, other: archive([*one, *other, ("__MACOSX/org/._A.class", b"\0\5\x16\7")]),
}


class Packaging(harness.ScratchTest):
    def file(self, name, data):
        (self.scratch / name).parent.mkdir(parents=True, exist_ok=True)
        (self.scratch / name).write_bytes(data)
        return self.scratch / name

    def audited(self, *paths):
        status, report = report_of("audit", "--all", *paths)
        return status, {key: report[key] for key in ("verdict", "summary", "findings", "errors", "warnings")}

    def test_every_form_gives_the_same_report(self):
        one, other = real_classes()
        expected = self.audited(self.file("plain.jar", archive(one + other)))
        self.assertGreater(len(expected[1]["findings"]), 5)
        inputs = [[self.file(name, pack(one, other))] for name, pack in FORMS.items()]
        zipfile.ZipFile(self.scratch / "app.war").extractall(self.scratch / "unpacked")
        halves = [self.file("lib/a.jar", archive(one)), self.file("lib/b.jar", archive(other))]
        for paths in *inputs, [self.scratch / "unpacked"], halves[::-1], [self.scratch / "lib/*"]:
            with self.subTest(paths[0].name):
                self.assertEqual(self.audited(*paths), expected)

    def test_a_nested_class_has_its_whole_location(self):
        app = self.file("app.jar", boot_jar([], [(BAD, class_bytes("Bad")[:50])]))
        status, report = report_of("verify", app)
        self.assertEqual((status, report["findings"][0]["file"]), (2, f"{app}!/BOOT-INF/lib/x.jar!/{BAD}"))

    def test_the_class_path_takes_wildcards_and_nested_archives(self):
        client = self.file("Client.class", class_bytes("Client"))
        self.file("lib/bad.jar", archive([(BAD, class_bytes("Bad"))]))
        for entry in self.scratch / "lib/*", self.file("app.war", war([], [(BAD, class_bytes("Bad"))])):
            status, report = report_of("verify", client, "-cp", entry)
            self.assertEqual((status, [finding["class"] for finding in report["findings"]]), (1, ["client.Client"]))
        self.assertEqual(safejvml("verify", client, "-cp", "*", cwd=self.scratch / "lib").returncode, 1)

    def test_the_release_picks_a_version(self):
        undeclared = class_bytes("Bad").replace(b"GuardedBy", b"GuardedBx")
        jar = self.file("a.jar", archive([MULTI_RELEASE, (BAD, undeclared), (f"META-INF/versions/11/{BAD}", class_bytes("Bad"))]))
        statuses = [safejvml("verify", jar, *option).returncode
                    for option in ([], ["--release=8"], ["--release=10"], ["--release=11"])]
        self.assertEqual(statuses, [1, 0, 0, 1])

    def test_of_two_twins_the_one_that_loads_is_checked_and_the_other_named(self):
        faulty, undeclared = (BAD, class_bytes("Bad")), (BAD, class_bytes("Bad").replace(b"GuardedBy", b"GuardedBx"))
        for pack, words in [(lambda wins, loses: archive([loses, wins]), "only the last"),
                            (lambda wins, loses: war([wins], [loses]), f"WEB-INF/lib/x.jar!/{BAD}")]:
            self.assertEqual(safejvml("verify", self.file("a.jar", pack(undeclared, faulty))).returncode, 0)
            done = safejvml("verify", self.file("a.jar", pack(faulty, undeclared)))
            self.assertEqual(done.returncode, 1)
            self.assertIn(words, done.stderr)

    def test_without_line_numbers_a_finding_has_a_method_and_a_pc(self):
        stripped = self.file("Bad.class", class_bytes("Bad").replace(b"LineNumberTable", b"LineNumberTablx"))
        finding = report_of("verify", stripped)[1]["findings"][0]
        self.assertEqual((finding["method"], finding["pc"], finding["line"]), ("peek", 1, None))
        self.assertIn("Bad.peek, pc 1: error:", safejvml("verify", stripped).stdout)

    def annotated(self, library, *options):
        """The messages, and the nested library as it is afterwards."""
        app = self.file("app.jar", LAUNCH_SCRIPT + boot_jar([(GOOD, class_bytes("Good"))], library))
        before = zipfile.ZipFile(app).read("BOOT-INF/lib/x.jar")
        done = safejvml("annotate", app, "-o", app, *options)
        self.assertEqual(done.returncode, 0, done.stderr)
        with zipfile.ZipFile(app) as result:
            self.assertIn(b"SafeJVML", result.read(f"BOOT-INF/classes/{GOOD}"))
            self.assertEqual(result.getinfo("BOOT-INF/lib/x.jar").compress_type, zipfile.ZIP_STORED)
            after = result.read("BOOT-INF/lib/x.jar")
        return done.stdout + done.stderr, None if after == before else zipfile.ZipFile(io.BytesIO(after))

    def test_annotate_stamps_nested_libraries_and_says_so(self):
        said, library = self.annotated([(BAD, class_bytes("Bad"))])
        self.assertIn(b"SafeJVML", library.read(BAD))
        self.assertIn("2 of 2 classes", said)
        self.assertIn("app.jar!/BOOT-INF/lib/x.jar: this nested archive holds declarations", said)

    def test_annotate_spares_the_signature_of_a_nested_library(self):
        said, library = self.annotated([SIGNATURE, (BAD, class_bytes("Bad"))])
        self.assertIsNone(library)
        self.assertIn("x.jar: left as it is: the jar is signed", said)
        self.assertIn("(1 changed)", said)
        self.assertIsNone(self.annotated([SIGNATURE, ("plain/Plain.class", class_bytes("Plain"))], "--drop-signature")[1])
        self.assertEqual(self.annotated([SIGNATURE, (BAD, class_bytes("Bad"))], "--drop-signature")[1].namelist(), [BAD])
