"""The packages that ./dev lists bring all that we use. `./dev test` sees to the programs that tests run."""
import ast
import importlib.util
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from debian import lacking, needs, used_by
from product import BUILD, IN_CONDA, ROOT


def modules_imported_in(folder):
    nodes = [node for script in folder.glob("*.py") for node in ast.walk(ast.parse(script.read_text(encoding="utf-8")))]
    names = {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    names |= {node.module for node in nodes if isinstance(node, ast.ImportFrom) and node.module}
    ours = {script.stem for script in ROOT.glob("tests/*/*.py")} | {"mixsynth"}
    return {importlib.util.find_spec(name).origin for name in {name.partition(".")[0] for name in names} - ours - sys.stdlib_module_names}


@unittest.skipUnless(not IN_CONDA and (BUILD / "build.ninja").exists(), "needs Debian's packages and a Ninja build")
class PackagesListed(unittest.TestCase):
    def test_the_build(self):
        used = used_by(BUILD)
        self.assertEqual(lacking(used, needs("wheel")), [])
        # Cbc links zlib and does not depend on its package.
        if "MIXSYNTH_CBC:BOOL=ON" in (BUILD / "CMakeCache.txt").read_text():
            self.assertRegex(" ".join(lacking(used, ["g++", "coinor-libcbc-dev"])), r"/libz\.so")

    def test_the_command_needs_no_python(self):
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run(["cmake", "-S", ROOT, "-B", folder, "-G", "Ninja"], check=True, capture_output=True)
            used = used_by(Path(folder))
        self.assertEqual((lacking(used, needs("build")), [path for path in used if "python" in path.lower()]), ([], []))

    def test_the_modules_of_tests_and_benchmarks(self):
        self.assertEqual(lacking(modules_imported_in(ROOT / "tests/e2e"), needs("test")), [])
        self.assertEqual(lacking(modules_imported_in(ROOT / "tests/bench"), needs("build") + ["python3"]), [])
