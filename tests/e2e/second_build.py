"""What `./dev conda` checks beyond the other tests: the manylinux wheel, and that all builds write the same bytes."""
import json
import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

from installed import InstallTest
from product import PROGRAM, ROOT

WHEEL = Path(os.environ["MIXSYNTH_WHEEL"])
DEBIAN_PROGRAM = os.environ["MIXSYNTH_OTHER_PROGRAM"]
# Between them they use each job, the router on one and on two layers, the solver of flows and the scheduler.
RUNS = [["standard-curve.yaml", "--route"], ["opendrop.yaml"], ["master-mix.yaml"], ["holder.yaml", "--route", "--effort", "fast"],
        ["dose-series.yaml", "--effort", "fast"], ["five-droplets.yaml"], ["reach.yaml"], ["from-table.yaml", "--effort", "fast"]]


class Wheel(InstallTest):
    def setUp(self):
        super().setUp()
        self.shell("env/bin/pip", "install", "--no-index", WHEEL)

    def test_it_works_with_no_library_of_the_environment(self):
        self.check_package()
        (module,) = self.folder.glob("env/lib/*/site-packages/mixsynth/_core.*.so")
        outside = {name for name, path in re.findall(r"(\w[\w+]*)\S* => (\S+)", self.shell("ldd", module)) if "mixsynth.libs" not in path}
        self.assertLessEqual(outside, {"libc", "libm", "libdl", "librt", "libpthread", "libgcc_s", "libstdc++", "libz"})
        self.assertIn("manylinux_2_28", WHEEL.name)
        self.assertLess(WHEEL.stat().st_size, 25e6)

    def test_it_says_why_it_lacks_dinh(self):
        self.write("job.yaml", {"job": "dilute", "targets": ["3/8"]})
        done = subprocess.run(["env/bin/mixsynth", "synth", "job.yaml", "--algorithm", "dinh"], cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(done.returncode, 2)
        self.assertIn("needs the solver Cbc", done.stderr)

    def test_each_library_has_its_licence(self):
        packages = [json.loads(record.read_text()) for record in Path(sys.prefix).glob("conda-meta/*.json")]
        files = " ".join(zipfile.ZipFile(WHEEL).namelist())
        libraries = re.findall(r"mixsynth\.libs/(lib\w+)-", files)
        self.assertIn("libgmp", libraries)
        for library in libraries:
            (name,) = [package["name"] for package in packages if f"lib/{library}.so" in package["files"]]
            self.assertRegex(files, rf"dist-info/licenses/{name}/\w")

    def test_all_builds_write_the_same_bytes(self):
        for spec, *options in RUNS:
            written = []
            for index, program in enumerate((DEBIAN_PROGRAM, PROGRAM, self.folder / "env/bin/mixsynth")):
                folder = self.folder / f"{spec}-{index}"
                folder.mkdir()
                answer = self.shell(program, "synth", ROOT / "configs" / spec, *options, "--format", "all", "--json", folder=folder)
                written.append({"answer": answer} | {file.name: file.read_bytes() for file in folder.iterdir()})
            with self.subTest(spec):
                self.assertGreater(len(written[0]), 2)
                self.assertEqual([name for other in written[1:] for name in other | written[0] if other.get(name) != written[0].get(name)], [])
