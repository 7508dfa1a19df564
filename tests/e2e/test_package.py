"""Installs mixsynth, and builds the programs of docs/library.md against it in both ways."""
import re
import shutil
import subprocess

from debian import lacking, used_by
from product import BUILD, IN_CONDA, ROOT, ProductTest

PAGE = (ROOT / "docs/library.md").read_text(encoding="utf-8")
SPEC_PROGRAM, *LATER_PROGRAMS, GRAPH_PROGRAM = re.findall(r"```cpp\n(.*?)```", PAGE, re.S)
BY_FIND, BY_FETCH = re.findall(r"```cmake\n(.*?)```", PAGE, re.S)

# Stands in for the compiler: it copies an object that our own build has, unless an option changes that file.
REUSE = f"""#!/bin/bash
source=${{@: -1}} object=${{@: -3:1}}
built="{BUILD}/${{object#_deps/mixsynth-build/}}"
mapfile -t united < <(sed -n 's/^#include "\\(.*[.]cpp\\)"/\\1/p' "$source")
if [[ -f $built ]] && ! grep -q MIXSYNTH_CBC "$source" "${{united[@]}}"; then cp "$built" "$object"; else exec "$@"; fi
"""


class Package(ProductTest):
    def shell(self, *command, folder=None):
        done = subprocess.run(command, cwd=folder or self.folder, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stdout[-3000:] + done.stderr[-3000:])
        return done.stdout

    def build_and_run(self, lists, program, *options):
        self.write("CMakeLists.txt", lists)
        self.write("main.cpp", program)
        self.shell("cmake", "-S", ".", "-B", "made", "-G", "Ninja", *options)
        self.shell("cmake", "--build", "made", "--target", "my_flow", "--parallel", "2")
        self.assertEqual(self.shell("made/my_flow").splitlines(), re.findall(r'\\n";  // (.*)', program))

    def test_install_and_find_package(self):
        prefix = self.folder / "prefix"
        self.shell("cmake", "--install", BUILD, "--prefix", prefix)
        example = prefix / "share/mixsynth/examples/from-table.yaml"
        self.assertIn("wrote from-table.netlist.json", self.shell(prefix / "bin/mixsynth", "synth", example, "--effort", "fast"))
        for file in ("man/man1/mixsynth.1", "mixsynth/schema/spec.schema.json", "mixsynth/schema/netlist.schema.json"):
            self.assertTrue((prefix / "share" / file).is_file(), file)
        headers = sorted(str(path.relative_to(prefix / "include/mixsynth")) for path in prefix.glob("include/**/*.h"))
        self.assertEqual(headers, sorted(re.findall(r"`(\w+/\w+\.h)`", PAGE)))
        self.build_and_run(BY_FIND, "".join(f'#include "{header}"\n' for header in headers) + SPEC_PROGRAM, f"-DCMAKE_PREFIX_PATH={prefix}")
        for program in LATER_PROGRAMS:
            self.build_and_run(BY_FIND, program)
        self.call("verify", "out/chip.netlist.json")
        self.call("verify", "out/mine.netlist.json")
        if not IN_CONDA:
            (suggested,) = re.findall(r'SUGGESTS "(.*)"', (BUILD / "CPackConfig.cmake").read_text())
            self.assertEqual(lacking(used_by(self.folder / "made"), ["g++", "cmake", "ninja-build", *suggested.split(", ")]), [])

    def test_fetch_content(self):
        copy = self.folder / "upstream"
        shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".git", "build", "out"))
        for command in (["init", "-b", "main"], ["add", "."], ["-c", "user.name=test", "-c", "user.email=test@example.org", "commit", "-m", "Copy"]):
            self.shell("git", *command, folder=copy)
        reuse = self.folder / self.write("reuse", REUSE)
        reuse.chmod(0o755)
        self.build_and_run(BY_FETCH, GRAPH_PROGRAM, f"-DMIXSYNTH_URL={copy.as_uri()}", f"-DCMAKE_CXX_COMPILER_LAUNCHER={reuse}",
                   "-DCMAKE_DISABLE_PRECOMPILE_HEADERS=ON")
