"""Runs the built program in a scratch folder."""
import json
import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("MIXSYNTH_BUILD", ROOT / "build"))
PROGRAM = BUILD / "mixsynth"
IN_CONDA = Path(sys.base_prefix, "conda-meta").is_dir()


def tool(name: str) -> str:
    """A program that environment.yml does not bring. On Debian, ./dev installs it, so its lack is a failure."""
    if IN_CONDA and not shutil.which(name):
        raise unittest.SkipTest(f"needs {name}")
    return name


class ProductTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def call(self, *arguments, exit=0, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, **options}
        done = subprocess.run([PROGRAM, *arguments], cwd=self.folder, **options)
        if exit is not None:
            self.assertEqual(done.returncode, exit, f"{arguments}: {done.stderr} {done.stdout}")
        return done

    def answer(self, *arguments, **options):
        return json.loads(self.call(*arguments, "--json", **options).stdout)

    def write(self, name, content):
        text = content if isinstance(content, str) else json.dumps(content)
        (self.folder / name).write_text(text, encoding="utf-8")
        return name

    def read(self, name):
        return (self.folder / name).read_text(encoding="utf-8")

    def synth(self, spec, *arguments, **options):
        return self.answer("synth", self.write("job.yaml", spec), "--effort", "fast", *arguments, **options)

    def netlist(self, spec, *arguments):
        return json.loads(self.read(self.synth(spec, *arguments)["files"][0]))
