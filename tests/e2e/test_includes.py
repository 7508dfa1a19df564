"""Includes point one way, between subfolders too."""
import graphlib
import re
import unittest
from collections import defaultdict
from pathlib import Path

from product import ROOT

LIBRARIES = ["mixgraph", "netlist", "synth"]
SOURCES = [path.relative_to(ROOT) for library in LIBRARIES for path in sorted((ROOT / library).rglob("*")) if path.suffix in (".h", ".cpp")]


def includes_of(source):
    return [Path(name) for name in re.findall(r'^#include "(.*)"', (ROOT / source).read_text(encoding="utf-8"), re.M) if not name.startswith("embedded/")]


def unit_of(path):
    """A subfolder is one unit. A library's top level has both its vocabulary and its entry points, so there each file is one."""
    return str(path.parent if len(path.parts) > 2 else path)


class Includes(unittest.TestCase):
    def test_libraries_include_only_those_below_them(self):
        upward = [(source, header) for source in SOURCES for header in includes_of(source)
                  if LIBRARIES.index(header.parts[0]) > LIBRARIES.index(source.parts[0])]
        self.assertEqual(upward, [])

    def test_no_cycle_between_subfolders(self):
        needs = defaultdict(set)
        for source in SOURCES:
            needs[unit_of(source)] |= {unit_of(header) for header in includes_of(source)} - {unit_of(source)}
        self.assertIn("synth/flow", needs["synth/cli"])
        graphlib.TopologicalSorter(needs).prepare()
