"""The build backend that pyproject.toml names. It has CMake build the module, and packs it with the package.

Debian 12 has no scikit-build-core, and with no package index a new environment has no module `wheel`. As a program,
it leaves a wheel in the build folder that it is given.
"""
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import tomllib
from base64 import urlsafe_b64encode
from hashlib import sha256
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

ROOT = Path(__file__).resolve().parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
(VERSION,) = re.findall(r"^project\(mixsynth VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text(), re.M)
STEM = f"mixsynth-{VERSION}"
METADATA = (f"Metadata-Version: 2.1\nName: mixsynth\nVersion: {VERSION}\nSummary: {PROJECT['description']}\n"
            f"Requires-Python: {PROJECT['requires-python']}\n")
PYTHON = f"cp{sysconfig.get_config_var('py_version_nodot')}"
TAG = f"{PYTHON}-{PYTHON}-{sysconfig.get_platform().replace('-', '_')}"


def compile_module(build: Path) -> Path:
    """A folder that is configured already is taken to be built."""
    if not (build / "CMakeCache.txt").exists():
        for program, package in (("cmake", "cmake"), (os.environ.get("CXX", "c++"), "g++"), ("ninja", "ninja-build")):
            if shutil.which(program) is None:
                sys.exit(f"mixsynth needs {program}. On Debian: sudo apt install {package}")
        subprocess.run(["cmake", "-S", ROOT, "-B", build, "-G", "Ninja", "-DMIXSYNTH_BINDINGS=ON", "-DMIXSYNTH_TESTS=OFF",
                        f"-DPython_EXECUTABLE={sys.executable}"], check=True)
        subprocess.run(["cmake", "--build", build, "--target", "mixsynth_python"], check=True)
    return build / "python" / f"_core{sysconfig.get_config_var('EXT_SUFFIX')}"


def pack(module: Path, folder: Path) -> str:
    name, info = f"{STEM}-{TAG}.whl", f"{STEM}.dist-info"
    scripts = "".join(f"{command} = {entry}\n" for command, entry in PROJECT["scripts"].items())
    files = {f"mixsynth/{file.name}": file.read_bytes() for file in [module, *sorted((ROOT / "synth/python/mixsynth").glob("*.*"))]}
    files[f"{info}/METADATA"] = METADATA.encode()
    files[f"{info}/WHEEL"] = f"Wheel-Version: 1.0\nGenerator: mixsynth\nRoot-Is-Purelib: false\nTag: {TAG}\n".encode()
    files[f"{info}/entry_points.txt"] = f"[console_scripts]\n{scripts}".encode()
    record = "".join(f"{path},sha256={urlsafe_b64encode(sha256(data).digest()).decode().rstrip('=')},{len(data)}\n" for path, data in files.items())
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()
    with ZipFile(folder / name, "w", ZIP_DEFLATED) as wheel:
        for path, data in files.items():
            wheel.writestr(path, data)
    return name


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: str | None = None) -> str:
    with tempfile.TemporaryDirectory() as build:
        return pack(compile_module(Path(build)), Path(wheel_directory))


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    name = f"{STEM}.tar.gz"
    subprocess.run(["git", "-C", ROOT, "archive", f"--prefix={STEM}/", f"--add-virtual-file={STEM}/PKG-INFO:{METADATA}",
                    "-o", Path(sdist_directory, name).resolve(), "HEAD"], check=True)
    return name


if __name__ == "__main__":
    print(Path(sys.argv[1], pack(compile_module(Path(sys.argv[1])), Path(sys.argv[1]))))
