"""What must hold of the Python package, however it was installed."""
import os
import re
import subprocess
import sys

from product import ROOT, ProductTest

OUTSIDE_CHECK = ROOT.parent / "shared/check_python.py"


class InstallTest(ProductTest):
    """Each test has an empty virtual environment, `env`."""

    def setUp(self):
        super().setUp()
        self.shell(sys.executable, "-m", "venv", "env")

    def shell(self, *command, folder=None, **environment):
        done = subprocess.run(command, cwd=folder or self.folder, capture_output=True, text=True, env=os.environ | environment)
        self.assertEqual(done.returncode, 0, done.stdout[-3000:] + done.stderr[-3000:])
        return done.stdout

    def check_package(self):
        self.assertEqual(self.shell("env/bin/mixsynth", "--version"), self.call("--version").stdout)
        if OUTSIDE_CHECK.exists():
            self.shell("env/bin/python", "-B", OUTSIDE_CHECK, TMPDIR=str(self.folder))
        self.shell("env/bin/python", "-B", "-m", "unittest", "discover", "-s", ROOT / "tests/python")
        examples = re.findall(r"```python\n(.*?)```\n(?:\n```text\n(.*?)```)?", (ROOT / "docs/python.md").read_text(encoding="utf-8"), re.S)
        self.assertGreater(len(examples), 2)
        for program, printed in examples:
            self.assertEqual(self.shell("env/bin/python", "-c", program), printed)
