"""What a Debian system holds when it has only some packages, and what a build took from this one.

As a program, it fills a folder with links to the programs of the packages that `./dev test` lists.
"""
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def output(*command: str | Path) -> str:
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout


def needs(verb: str) -> list[str]:
    return output(ROOT / "dev", "needs", verb).split()


def resolved(packages: Iterable[str]) -> set[str]:
    """What apt installs for these on an empty system. It chooses among the packages that are here, so it needs no network."""
    essential = re.findall(r"^yes (\S+)", output("dpkg-query", "-W", "-f", "${Essential} ${Package}\n"), re.M)
    with tempfile.TemporaryDirectory() as folder:
        records = [record for record in output("dpkg-query", "-s").split("\n\n") if "ok installed" in record]
        index = Path(folder, "Packages")
        index.write_text("".join(re.sub(r"(?m)^Status: .*", "Filename: none\nSize: 1", record.strip()) + "\n\n" for record in records))
        settings = {"State::status": "/dev/null", "State::lists": folder, "Etc::sourcelist": "/dev/null", "Etc::sourceparts": folder,
                    "Cache::pkgcache": "", "Cache::srcpkgcache": ""}
        plan = output("apt-get", "--simulate", "--no-install-recommends", "--with-source", index,
                      *(f"-oDir::{key}={value}" for key, value in settings.items()), "install", "apt", *essential, *packages)
    return set(re.findall(r"^Inst (\S+)", plan, re.M))


def in_real_folder(path: str) -> str:
    """One spelling for /lib and /usr/lib. A last link stays, since libz.so and the file that it names are in different packages."""
    return os.path.join(os.path.realpath(os.path.dirname(path)), os.path.basename(path))


def files_of(packages: Iterable[str]) -> set[str]:
    """All that an empty system holds once these are installed."""
    listed = output("dpkg-query", "-L", *resolved(packages)).splitlines()
    return {re.sub(r"^/(?=(s?bin|lib\w*)/)", "/usr/", path) for path in listed}


def lacking(used: Iterable[str], packages: Iterable[str]) -> list[str]:
    """Those of the system's files that the packages do not bring. A link that no package owns, such as `c++`, counts as its end."""
    held = files_of(packages)

    def is_held(path: str) -> bool:
        path = in_real_folder(path)
        is_alternative = os.path.islink(path) and os.readlink(path).startswith("/etc/alternatives/")
        return (os.path.realpath(path) if is_alternative else path) in held

    return sorted(path for path in set(used) if path.startswith(("/usr/", "/lib", "/bin/")) and not is_held(path))


def used_by(build: Path) -> set[str]:
    """The headers, libraries, programs and CMake files of a finished Ninja build."""
    ninja = ("ninja", "-C", build, "-t")
    words = set(shlex.split(output(*ninja, "commands")))
    libraries = {output("g++", f"-print-file-name=lib{word[2:]}.so").strip() for word in words if word.startswith("-l")}
    named = {*output(*ninja, "deps").split(), *output(*ninja, "query", "build.ninja").split(), *words, *libraries}
    return {path for path in named if os.path.isabs(path) and os.path.isfile(path) and not path.startswith((str(ROOT), str(build)))}


def link_programs(folder: Path, packages: Iterable[str]) -> None:
    programs = {str(path) for path in Path("/usr/bin").iterdir()}
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    for program in programs.difference(lacking(programs, packages)):
        (folder / Path(program).name).symlink_to(program)


if __name__ == "__main__":
    link_programs(Path(sys.argv[1]), needs("test"))
    print(sys.argv[1])
