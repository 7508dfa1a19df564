"""Installs the Python package from source, outside the checkout. second_build.py tries the wheel."""
import os
import shutil
import subprocess
import sysconfig
import tarfile
import unittest

from installed import InstallTest
from product import BUILD, IN_CONDA, ROOT, ProductTest

# The folder that holds scikit-build-core, which pip would otherwise fetch.
BACKEND = sysconfig.get_path("purelib") if IN_CONDA else os.environ.get("MIXSYNTH_BACKEND")

# Stands in for the compiler: it copies the object that our own build has, so that only CMake's probes are compiled.
REUSE = f"""#!/bin/bash
object=${{@: -3:1}}
if [[ $object == CMakeFiles/* ]]; then exec "$@"; else cp "{BUILD}/$object" "$object"; fi
"""


@unittest.skipUnless(BACKEND, "needs scikit-build-core, which ./dev test gets with micromamba, mamba or conda")
class FromSource(InstallTest):
    def setUp(self):
        super().setUp()
        self.copy = self.folder / "upstream"
        shutil.copytree(ROOT, self.copy, ignore=shutil.ignore_patterns(".git", "build", "out"))

    def install(self, *source):
        reuse = self.folder / self.write("reuse", REUSE)
        reuse.chmod(0o755)
        (own,) = self.folder.glob("env/lib/*/site-packages")
        self.shell("env/bin/pip", "install", "--no-index", "--no-build-isolation", *source,
                   PYTHONPATH=f"{own}:{BACKEND}", CMAKE_CXX_COMPILER_LAUNCHER=str(reuse))

    def test_a_git_url(self):
        for command in (["init", "-b", "main"], ["add", "."], ["-c", "user.name=test", "-c", "user.email=test@example.org", "commit", "-m", "Copy"]):
            self.shell("git", *command, folder=self.copy)
        self.install(f"git+{self.copy.as_uri()}")
        self.check_package()

    def test_an_sdist_needs_no_git_and_can_be_installed_for_editing(self):
        program = "from scikit_build_core.build import build_sdist; build_sdist('..')"
        self.shell(self.folder / "env/bin/python", "-c", program, folder=self.copy, PYTHONPATH=BACKEND, PATH="")
        (sdist,) = self.folder.glob("*.tar.gz")
        with tarfile.open(sdist) as archive:
            archive.extractall(self.folder)
        source = self.folder / sdist.name.removesuffix(".tar.gz")
        self.assertRegex((source / "PKG-INFO").read_text(encoding="utf-8"), r"^Metadata-Version: 2\.[2-9]")
        self.install("--editable", source)
        with open(source / "synth/python/mixsynth/__init__.py", "a") as file:
            file.write("edited = synth({'job': 'dilute', 'targets': [0.375]}, effort='fast').mixers\n")
        self.assertEqual(self.shell("env/bin/python", "-c", "import mixsynth; print(mixsynth.edited)"), "3\n")


class WhatToInstall(ProductTest):
    def test_a_missing_library_is_named_by_its_package(self):
        done = subprocess.run(["cmake", "-S", ROOT, "-B", self.folder, "-G", "Ninja", "-DCMAKE_DISABLE_FIND_PACKAGE_yaml-cpp=ON"], capture_output=True, text=True)
        self.assertIn("apt install libyaml-cpp-dev", " ".join(done.stderr.split()))

    def test_with_neither_apt_nor_conda(self):
        for file in ("dev", "environment.yml"):
            shutil.copy(ROOT / file, self.folder)
        for program in ("bash", "dirname", "realpath", "head", "grep"):
            (self.folder / program).symlink_to(shutil.which(program))
        done = subprocess.run([self.folder / "dev", "build"], env={"PATH": str(self.folder)}, capture_output=True, text=True)
        self.assertEqual((done.returncode, done.stdout), (1, ""))
        self.assertRegex(done.stderr, r"\AInstall micromamba.*\n\Z")
