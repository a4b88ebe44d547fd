"""scripts/deps, on a PATH that holds only stand-ins, so that nothing is ever installed."""
import shutil
import subprocess

import harness


class Deps(harness.ScratchTest):
    def setUp(self):
        super().setUp()
        for tool in "cat", "cut", "tr", "env":
            (self.scratch / tool).symlink_to(shutil.which(tool))
        self.provide(cc='echo "$0"', objcopy="", javac="", id="echo 0")

    def provide(self, **scripts):
        for name, script in scripts.items():
            command = self.scratch / name.replace("_", "-")
            command.write_text(f"#!/bin/sh\n{script}\n")
            command.chmod(0o755)

    def deps(self, *goals):
        return subprocess.run([harness.ROOT / "scripts/deps", *goals], env={"PATH": self.scratch},
                              capture_output=True, text=True)

    def test_nothing_missing_runs_no_installer(self):
        self.provide(apt_get="echo apt-get")
        self.assertEqual(self.deps("demo").stdout, "No package is missing.\n")

    def test_installs_only_what_the_goal_lacks(self):
        self.provide(apt_get='echo apt-get "$@"', clang_format="")
        self.assertRegex(self.deps("lint").stdout, r"\napt-get install [- a-z]*recommends clang-tidy\n$")

    def test_uses_sudo_unless_root(self):
        self.provide(apt_get="exit 1", sudo='echo sudo "$@"', id="echo 1000")
        self.assertRegex(self.deps("lint").stdout, r"\nsudo .* apt-get install")

    def test_names_what_is_needed_on_other_systems(self):
        (self.scratch / "javac").unlink()
        done = self.deps()
        self.assertEqual(done.returncode, 1)
        self.assertIn("the command javac (Debian's package: default-jdk-headless)", done.stderr)
