"""Installs the Python package in both ways, outside the checkout, and runs its tests and its page of the manual."""
import os
import re
import shutil
import subprocess
import sys

from product import BUILD, ROOT, ProductTest

OUTSIDE_CHECK = ROOT.parent / "shared/check_python.py"

# Stands in for the compiler: it copies the object that our own build has, so that only CMake's probes are compiled.
REUSE = f"""#!/bin/bash
object=${{@: -3:1}}
if [[ $object == CMakeFiles/* ]]; then exec "$@"; else cp "{BUILD}/$object" "$object"; fi
"""


class Python(ProductTest):
    def shell(self, *command, folder=None, **environment):
        done = subprocess.run(command, cwd=folder or self.folder, capture_output=True, text=True, env=os.environ | environment)
        self.assertEqual(done.returncode, 0, done.stdout[-3000:] + done.stderr[-3000:])
        return done.stdout

    def install(self, source, **environment):
        self.shell(sys.executable, "-m", "venv", "env")
        self.shell("env/bin/pip", "install", "--no-index", "--no-build-isolation", source, **environment)
        if OUTSIDE_CHECK.exists():
            self.shell("env/bin/python", "-B", OUTSIDE_CHECK, TMPDIR=str(self.folder))

    def test_the_wheel(self):
        self.install(self.shell(sys.executable, "-B", ROOT / "synth/python/backend.py", BUILD).strip())
        self.shell("env/bin/python", "-B", "-m", "unittest", "discover", "-s", ROOT / "tests/python")
        examples = re.findall(r"```python\n(.*?)```\n(?:\n```text\n(.*?)```)?", (ROOT / "docs/python.md").read_text(encoding="utf-8"), re.S)
        self.assertGreater(len(examples), 2)
        for program, printed in examples:
            self.assertEqual(self.shell("env/bin/python", "-c", program), printed)

        (module,) = self.folder.glob("env/lib/*/site-packages/mixsynth/_core.*.so")
        module.write_bytes(module.read_bytes().replace(b"libzip.so.4", b"libzip.so.0"))
        failure = subprocess.run(["env/bin/mixsynth", "--version"], cwd=self.folder, capture_output=True, text=True).stderr
        self.assertIn("sudo apt install libzip4", failure)

    def test_a_git_url(self):
        copy = self.folder / "upstream"
        shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".git", "build", "out"))
        for command in (["init", "-b", "main"], ["add", "."], ["-c", "user.name=test", "-c", "user.email=test@example.org", "commit", "-m", "Copy"]):
            self.shell("git", *command, folder=copy)
        reuse = self.folder / self.write("reuse", REUSE)
        reuse.chmod(0o755)
        self.install(f"git+{copy.as_uri()}", CMAKE_CXX_COMPILER_LAUNCHER=str(reuse))
        self.assertEqual(self.shell("env/bin/mixsynth", "--version"), self.call("--version").stdout)

    def test_a_missing_library_is_named_by_its_package(self):
        done = subprocess.run(["cmake", "-S", ROOT, "-B", self.folder, "-G", "Ninja", "-DCMAKE_DISABLE_FIND_PACKAGE_yaml-cpp=ON"], capture_output=True, text=True)
        self.assertIn("apt install libyaml-cpp-dev", " ".join(done.stderr.split()))
