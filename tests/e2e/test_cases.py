"""The written cases of tests/data, and every spec in configs/."""
import json
import re
import subprocess
import sys
from collections import Counter
from fractions import Fraction
from unittest.mock import ANY

from product import ROOT, ProductTest
from workbook import workbook

OUTSIDE_CHECK = ROOT.parent / "shared/check_netlist.py"


def repeated(words):
    return [Fraction(value) for word in words.split() for value, _, count in [word.partition("*")] for _ in range(int(count or 1))]


def replay(netlist):
    """Each fluid's share in every reservoir, from the wiring alone."""
    parts = {part["id"]: part for part in netlist["components"]}
    sources = {id: [] for id in parts}
    for channel in netlist["channels"]:
        sources[channel["to"][0]].append(channel["from"][0])
    held = {}
    for id, part in parts.items():
        held[id] = Counter({part["fluid"]: Fraction(1)} if part["kind"] == "dispenser" else {})
        for source in sources[id]:
            held[id].update({fluid: share / len(sources[id]) for fluid, share in held[source].items()})
    return [held[id] for id, part in parts.items() if part["kind"] == "reservoir"]


class Cases(ProductTest):
    def check_made(self, netlist, expect):
        made, within = replay(netlist), Fraction(expect.get("within", 0))
        self.assertEqual(len({frozenset(shares.items()) for shares in made}), expect.get("distinct") or ANY)
        self.assertLessEqual(set(expect.get("names", "").split()), {part.get("target") for part in netlist["components"]})
        if "blends" in expect:
            for shares in made:  # of the stocks as the spec gives them
                for fluid in netlist["fluids"]:
                    shares[fluid["name"]] /= Fraction(fluid.get("predilution", 1))
                shares.update({solvent: shares[stock] for stock, solvent in expect.get("solvents", {}).items()})
            for count, blend in expect["blends"]:
                fits = [all(abs(shares[fluid] - Fraction(blend.get(fluid, 0))) <= within * Fraction(blend.get(fluid, 0))
                            for fluid in {*shares, *blend} - {expect.get("filler")}) for shares in made]
                self.assertEqual(sum(fits), count)
            return
        strength = {fluid["name"]: Fraction(fluid["concentration"]) for fluid in netlist["fluids"]}
        unit = max(strength.values()) if "shares" in expect else 1
        values = [sum(share * strength[fluid] for fluid, share in shares.items()) / unit for shares in made]
        for wanted, value in zip(sorted(repeated(expect.get("shares") or expect["makes"])), sorted(values), strict=True):
            self.assertLessEqual(abs(value - wanted), within * wanted + Fraction(expect.get("absolute", 0)))

    def write_table(self, name, text):
        """A workbook is given as text with tabs."""
        if not name.endswith(".xlsx"):
            self.write(name, text)
            return
        (self.folder / name).write_bytes(workbook(text))

    def check_cases(self, name, effort):
        cases = re.findall(r"^=== (\S+) (.*)\n((?:(?!=== ).*\n)*)", (ROOT / "tests/data" / name).read_text(encoding="utf-8"), re.M)
        self.assertGreater(len(cases), 5)
        for case, expect, spec in cases:
            with self.subTest(case):
                expect = json.loads(expect)
                spec, *files = re.split(r"(?m)^--- (\S+)\n", spec)
                for file, text in zip(files[::2], files[1::2]):
                    self.write_table(file, text)
                run = self.call("synth", self.write("job.yaml", spec), "--json", "--effort", effort, exit=None)
                answer = json.loads(run.stdout)
                self.assertIn(run.returncode, expect.get("exit", [0]), answer)
                if run.returncode != 0:
                    self.assertRegex(answer["reason"], "(?i)" + expect.get("says", r"\w+ \w+ \w+"))
                    if "line" in expect:
                        self.assertIn(str(answer["errors"][0]["line"]), expect["line"].split("|"))
                    continue
                self.assertTrue(answer["notices"] or not expect.get("notice"))
                self.check_made(json.loads(self.read("job.netlist.json")), expect)
                for figure, value in (expect.get("counts", {}) | {"cycles": expect.get("cycles", ANY)}).items():
                    self.assertEqual(answer[figure], value)
                for cost, most in expect.get("at_most", {}).items():
                    self.assertLessEqual(answer[cost], most)

    def test_lab_jobs(self):
        self.check_cases("lab.txt", "fast")

    def test_reachability(self):
        self.check_cases("reach.txt", "default")

    def test_bad_input(self):
        self.check_cases("bad.txt", "fast")

    def test_tables(self):
        self.check_cases("sheets.txt", "fast")

    def test_tables_as_they_were_meant(self):
        self.check_cases("meant.txt", "fast")

    def test_workbooks(self):
        self.check_cases("workbooks.txt", "fast")

    def test_protocols(self):
        self.check_cases("recipes.txt", "fast")

    def test_given_graphs(self):
        self.check_cases("graphs.txt", "fast")

    def test_every_example(self):
        specs = sorted((ROOT / "configs").glob("*.yaml"))
        self.assertGreater(len(specs), 4)
        for spec in specs:
            with self.subTest(spec.name):
                netlist = self.answer("synth", spec, "--format", "all", "--effort", "fast")["files"][0]
                self.call("verify", netlist, "--spec", spec)
                if OUTSIDE_CHECK.exists():
                    on_board = "board" in json.loads((self.folder / netlist).read_text(encoding="utf-8"))
                    subprocess.run([sys.executable, "-B", OUTSIDE_CHECK, *["--no-geometry"] * on_board, self.folder / netlist], check=True, capture_output=True)
