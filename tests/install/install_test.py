"""make install, uninstall, deb and dist."""
import shutil
import tarfile
import unittest

from harness import BUILD, COMMAND, ROOT, is_sanitized, safejvml
from installed import InstallationTest, run

VERSION = safejvml("--version").stdout.split()[1]


@unittest.skipIf(is_sanitized(), "a sanitized build is not for installing")
class Installing(InstallationTest):
    def test_uninstall_removes_all_that_install_made(self):
        stage = self.scratch / "a stage"
        self.make("install", f"DESTDIR={stage}", "PREFIX=/opt/x")
        self.assertIn("prefix=/opt/x\n", (stage / "opt/x/lib/pkgconfig/safejvml.pc").read_text())
        page = (stage / "opt/x/share/man/man1/safejvml.1").read_text().replace("\\-", "-")
        for words in '.SS "audit PATH... [OPTION]..."', ".B --strict\n", ".B 2\nwrong usage":
            self.assertIn(words, page)
        self.make("uninstall", f"DESTDIR={stage}", "PREFIX=/opt/x")
        self.assertEqual([path for path in stage.rglob("*") if not path.is_dir()], [])

    @unittest.skipUnless(shutil.which("dpkg-shlibdeps"), "this is no Debian")
    def test_the_package_works_from_anywhere(self):
        self.make("deb")
        [package] = BUILD.glob(f"safejvml_{VERSION}_*.deb")
        self.assertIn("libzip", run("dpkg-deb", "--field", package, "Depends").stdout)
        run("dpkg-deb", "--extract", package, self.scratch / "root", check=True)
        self.check(self.scratch / "root/usr")

    @unittest.skipUnless((ROOT / ".git").exists(), "this is no clone")
    def test_the_tarball_holds_the_source(self):
        self.make("dist")
        with tarfile.open(BUILD / f"safejvml-{VERSION}.tar.gz") as tarball:
            self.assertIn(f"safejvml-{VERSION}/Makefile", tarball.getnames())


class Completion(unittest.TestCase):
    def complete(self, *words):
        script = 'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _safejvml "$1"; echo "${COMPREPLY[@]}"'
        return run("bash", "-c", script, ROOT / "packaging/completion.bash", COMMAND, *words).stdout.split()

    def test_commands_their_own_options_and_formats(self):
        self.assertEqual(self.complete("a"), ["audit", "annotate"])
        self.assertEqual(self.complete("verify", "--st"), ["--strict"])
        self.assertEqual(self.complete("audit", "--st"), [])
        self.assertEqual(self.complete("audit", "--cl"), ["--classpath"])
        self.assertEqual(self.complete("audit", "--format", "s"), ["sarif"])
