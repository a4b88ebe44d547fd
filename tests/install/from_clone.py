"""`make distcheck`. It builds everything anew, which is too slow for `make test`."""
import shutil

from harness import ROOT
from installed import InstallationTest, run


class FromClone(InstallationTest):
    def test_an_installation_outlives_its_clone(self):
        clone, prefix = self.scratch / "clone", self.scratch / "prefix"
        run("git", "clone", ROOT.as_uri(), clone, check=True)
        self.make("install", f"PREFIX={prefix}", source=clone)
        shutil.rmtree(clone)
        self.check(prefix)
