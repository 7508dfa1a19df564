"""The netlist in a flow of other tools: qrouter, KLayout and gdspy, with a flow's own cells and routes."""
import json
import math
import os
import re
import subprocess

import gdspy

from product import ROOT, ProductTest, tool

SPEC = "job: dilute\ntargets: [1/2, 1/4, 3/8, 1/16]\ntolerance: 10%\n"
NETLIST = "job.netlist.json"
MIXER = {"name": "merge_split", "size": [5000, 3000], "time_ms": 1200, "resistance": 14000, "gds": "cells.gds",
         "ports": {"in1": [0, 500], "in2": [0, 2400], "out1": [5000, 700], "out2": [5000, 2300]}}
TEE = {"name": "tee", "size": [3500, 3000], "ports": {"out": [3500, 2000]}, "gds": "cells.gds"}
# Prints the layer and the bounds of every shape.
SHAPES = """
layout = RBA::Layout.new
options = RBA::LoadLayoutOptions.new
options.lefdef_config.dbu = 0.01
layout.read($file, options)
top = layout.top_cells.max_by { |cell| cell.child_instances }
layout.layer_indexes.each do |index|
  shapes = top.begin_shapes_rec(index)
  until shapes.at_end?
    at = shapes.shape.dbbox.transformed(shapes.dtrans)
    puts [layout.get_info(index).to_s.split[0], at.left, at.bottom, at.right, at.top].join(" ") unless shapes.shape.is_text?
    shapes.next
  end
end
"""


def with_cells(**changes):
    return SPEC + f"technology: {json.dumps({'cells': {'mixer': MIXER | changes, 'dispenser': TEE}})}\n"


def ways_out(chip):
    """For each mixer, the pressure and the time of both ways, in micrometres of plain channel."""
    rules, timing = chip["technology"]["channel"], chip["timing"]

    def resistance(width):
        thin, wide = sorted((width, rules["depth"]))
        walls = sum(192 * thin / wide / (n * math.pi) ** 5 * math.tanh(n * math.pi * wide / thin / 2) for n in range(1, 40, 2))
        return 1 / (wide * thin ** 3 * (1 - walls))

    ahead = {}
    for part in reversed(chip["components"]):
        ways = [(c["length"] * resistance(c["width"]) / resistance(rules["width"]) + ahead[c["to"][0]][0], c["length"] * c["width"] / rules["width"] + ahead[c["to"][0]][1])
                for c in chip["channels"] if c["from"][0] == part["id"]]
        ahead[part["id"]] = (0, 0)
        if part["kind"] == "mixer":
            ahead[part["id"]] = (ways[0][0] + timing["mixer_resistance_um"], ways[0][1] + timing["mixer_ms"] * timing["speed_um_per_ms"])
            yield ways


class CadFlow(ProductTest):
    def assert_balanced(self, chip):
        for first, second in ways_out(chip):
            self.assertGreater(first[0], 0.99 * chip["technology"]["channel"]["ballast"])
            for one, other in zip(first, second):
                self.assertAlmostEqual(one / other, 1, delta=0.005)

    def assert_refused(self, answer, cause, file):
        error = answer["errors"][0]
        self.assertRegex(error["message"], cause)
        self.assertEqual(error["file"], file)
        self.assertFalse((self.folder / "out").exists())
        return error

    def draw_cells(self, precision=1e-9, overhang=0):
        """Port n of each cell has a mark on layer 41 + n, by a reference to a cell of its own."""
        library = gdspy.GdsLibrary(precision=precision)
        for cell in (MIXER, TEE):
            drawn = gdspy.Cell(cell["name"], exclude_from_current=True).add(gdspy.Rectangle((0, 0), cell["size"], layer=40))
            for number, (x, y) in enumerate(cell["ports"].values()):
                mark = gdspy.Cell(f"{cell['name']}_{number}", exclude_from_current=True).add(gdspy.Rectangle((0, -10), (20, 10), layer=41 + number))
                drawn.add(gdspy.CellReference(mark, (x + overhang, cell["size"][1] - y), rotation=180 if x else 0))
            library.add([drawn, *drawn.get_dependencies()])
        library.write_gds(str(self.folder / "cells.gds"))

    def shapes_in(self, file):
        lines = subprocess.run([tool("klayout"), "-b", "-r", self.write("shapes.rb", SHAPES), "-rd", f"file={file}"], cwd=self.folder, check=True,
                               env=os.environ | {"KLAYOUT_HOME": str(self.folder)}, capture_output=True, text=True).stdout.splitlines()
        return [(layer, *map(float, box)) for layer, *box in map(str.split, lines)]

    def assert_marked(self, shapes, layer, point, height, scale=1):
        x, y = point[0] * scale, (height - point[1]) * scale
        self.assertTrue(any(name == layer and left - 1 <= x <= right + 1 and bottom - 1 <= y <= top + 1 for name, left, bottom, right, top in shapes), (layer, point))

    def qrouter(self):
        self.write("run.tcl", "read_lef job.lef\nlayers 2\nread_def job.def\nqrouter::standard_route drawn.def false\nquit\n")
        printed = subprocess.run([tool("qrouter"), "-nog", "-noc", "-s", "run.tcl"], cwd=self.folder, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=True)
        self.assertIn("No failed routes", printed.stdout)

    def test_round_trip_through_qrouter(self):
        self.draw_cells()
        for spec in (SPEC, with_cells()):
            planned = self.netlist(spec, "--format", "netlist,lef,def")
            self.assert_balanced(planned)
            self.qrouter()
            answer = self.answer("verify", NETLIST, "--routes", "drawn.def", exit=1)
            self.assertEqual(answer["notices"], [])
            short = {fault["id"] for fault in answer["faults"] if fault["rule"] == "balance" and "too short" in fault["message"]}
            self.assertLessEqual({c["id"] for c in planned["channels"] if c["to"][1] == "in" and c["length"] > 50_000}, short)
            self.assertGreater(self.answer("simulate", NETLIST, "--routes", "drawn.def", exit=None)["worst_split"], 0.1)
            grown = self.answer("retime", NETLIST, "--routes", "drawn.def", "-o", "retimed")["lengthened"]
            self.assertLessEqual(short, {one["id"] for one in grown})
            self.assert_balanced(json.loads(self.read(f"retimed/{NETLIST}")))
            self.assertLess(self.answer("simulate", f"retimed/{NETLIST}")["worst_split"], 0.1)

    def test_choices_find_the_cells_of_a_spec_in_another_folder(self):
        self.draw_cells()
        (self.folder / "job").mkdir()
        (self.folder / "cells.gds").rename(self.folder / "job/cells.gds")
        smallest = self.answer("choices", self.write("job/job.yaml", with_cells()), "--effort", "fast")["choices"][0]
        self.assertEqual(self.synth(smallest["spec"])["components"], smallest["components"])

    def test_klayout_finds_every_pin_of_the_def_on_its_port(self):
        self.draw_cells()
        for spec, options in ((SPEC, ()), (with_cells(), ()), (with_cells(), ("--route",))):
            chip = self.netlist(spec, "--format", "netlist,lef,def", *options)
            shapes = self.shapes_in("job.def")
            for part in chip["components"]:
                for port in part["ports"].values():
                    self.assert_marked(shapes, "stubs.PIN", port, chip["chip"]["size"][1])
            self.assertEqual(any(name == "flow0" for name, *_ in shapes), bool(options))

    def test_the_mask_has_each_cell_the_right_way_round(self):
        self.draw_cells(precision=1e-8)
        chip = self.netlist(with_cells(), "--route", "--format", "all")
        mask = (self.folder / "job.gds").read_bytes()
        (self.folder / "cells.gds").unlink()
        self.call("export", NETLIST, "-o", "again", "--format", "gds")
        self.assertEqual((self.folder / "again/job.gds").read_bytes(), mask)
        self.call("export", NETLIST, "-o", "large", "--format", "gds", "--shrinkage", "2%")
        for file, scale in (("job.gds", 1), ("large/job.gds", 1 / 0.98)):
            shapes = self.shapes_in(file)
            for part in (part for part in chip["components"] if "cell" in part):
                for number, port in enumerate(part["ports"].values()):
                    self.assert_marked(shapes, f"{41 + number}/0", port, chip["chip"]["size"][1], scale)
        self.assertEqual(self.read("job.dxf").count("POLYLINE\n8\nCELLS\n"), sum("cell" in part for part in chip["components"]))
        self.assertIn("mould", self.answer("export", NETLIST, "-o", "out", "--format", "stl", exit=2)["reason"])

    def test_a_block_has_its_pins_at_its_sides(self):
        pins = "cells: {dispenser: {name: pin, size: [400, 400], ports: {out: [400, 200]}}}, port: {places: {inlets: left, outlets: right, waste: top}}"
        for size in ("", ", chip: {max_width: 90 mm, max_height: 40 mm}"):
            chip = self.netlist(SPEC + f"technology: {{{pins}{size}}}\n")
            self.assertNotIn("route", chip["channels"][0])
            self.assert_balanced(chip)
            for part in chip["components"]:
                x, y, width, _ = part["box"]
                self.assertLess({"dispenser": x, "reservoir": chip["chip"]["size"][0] - x - width, "waste": y, "mixer": 0}[part["kind"]], 4000)
        self.assertEqual(chip["chip"]["size"], [90_000, 40_000])

    def test_routes_as_parchmint_and_as_a_table(self):
        chip = self.netlist(SPEC, "--format", "netlist,parchmint")
        self.call("verify", NETLIST, "--routes", "job.parchmint.json")
        outlet = max(chip["channels"], key=lambda c: c["length"])
        device = json.loads(self.read("job.parchmint.json"))
        connection = next(c for c in device["connections"] if c["id"] == outlet["id"])
        connection["paths"] = [{"wayPoints": [[0, 0], [4000, 0], [4000, connection["params"]["length"]]]}]
        for routes in (self.write("drawn.json", device), self.write("drawn.csv", f"\ufeffWidth_um;Channel;length_um\r\n400;{outlet['id']};{outlet['length'] + 4000},0\r\n")):
            faults = self.answer("verify", NETLIST, "--routes", routes, exit=1)["faults"]
            self.assertIn((outlet["id"], "balance", "is 4000 um too long"), [(f["id"], f["rule"], f["message"][:19]) for f in faults])

    def test_bad_routes_are_refused_at_their_line(self):
        self.synth(SPEC, "--format", "netlist,lef,def")
        self.qrouter()
        drawn = self.read("drawn.def")
        for text, cause, line in (("channel,length_um\nc1,5000\nc999,100\n", "no channel 'c999'", 3), ("channel,length_um\nc1,5000\nc1,6000\n", "twice", 3),
                                  ("channel,length_um\nc1,long\n", "long", 2), ("channel,length_um\nc1,0\n", "length", 2), ("net,len\nc1,5\n", "headings", 1),
                                  (drawn[:len(drawn) * 3 // 4], "cut short", None), (drawn.replace("- c2\n", "- other\n"), "no channel 'other'", None),
                                  (re.sub(r"MICRONS \d+", "MICRONS 1000", drawn), "from port", None), (self.read("job.def"), "no route for any", 1)):
            with self.subTest(cause):
                error = self.assert_refused(self.answer("retime", NETLIST, "--routes", self.write("routes", text), "-o", "out", exit=2), cause, "routes")
                self.assertTrue(error["line"] == line if line else error["line"] > 10, error)

    def test_bad_cells_are_refused_at_their_key(self):
        def refused(spec, cause, at):
            error = self.assert_refused(self.synth(spec, "-o", "out", exit=2), cause, "job.yaml")
            self.assertTrue(spec.splitlines()[error["line"] - 1][error["column"] - 1:].startswith(at), error)

        refused(with_cells(), "cannot read", '"cells.gds"')
        self.draw_cells()
        refused(with_cells(ports=MIXER["ports"] | {"in2": [900, 900]}), "in2 .* not on an edge", "[900")
        refused(with_cells(name="other"), "no cell named 'other'.*'merge_split'", '"cells.gds"')
        refused(with_cells(resistance=900_000), "no allowed width", "900000")
        refused(with_cells(resistance=50), "no allowed width", "50,")
        whole = (self.folder / "cells.gds").read_bytes()
        for size in (len(whole) - 4, len(whole) // 2 + 1):
            (self.folder / "cells.gds").write_bytes(whole[:size])
            refused(with_cells(), r"cut short.* byte \d+", '"cells.gds"')
        self.draw_cells(overhang=5)
        refused(with_cells(), "exceeds its size.* 3505, 3000", '"cells.gds"')

    def test_added_keys_survive(self):
        chip = self.netlist(SPEC)
        owners = lambda chip: [chip, *(chip[key] for key in ("summary", "chip", "timing", "technology")), chip["technology"]["via"],
                               *(chip[key][-1] for key in ("fluids", "targets", "components", "channels"))]
        for number, owner in enumerate(owners(chip)):
            owner["our flow"] = {"µ": [number, 0.1, None, "a\"b"]}
        chip["channels"][-1]["length"] += 3000
        self.call("retime", self.write("added.json", chip), "-o", "retimed")
        self.call("export", f"retimed/{NETLIST}", "-o", "exported")
        self.call("route", f"exported/{NETLIST}", "-o", "routed", "--effort", "fast")
        for folder in ("retimed", "exported", "routed"):
            self.assertEqual([owner["our flow"] for owner in owners(json.loads(self.read(f"{folder}/{NETLIST}")))], [owner["our flow"] for owner in owners(chip)])

    def test_an_older_netlist_is_valid_and_retime_balances_it(self):
        for path in [ROOT / "tests/fuzz/seeds/netlist/pool", *sorted((ROOT / "tests/data/chips").glob("*.json"))[:3]]:
            self.assertIn("not balanced", " ".join(self.answer("verify", path)["notices"]))
            retimed, = self.answer("retime", path, "-o", "retimed")["files"]
            self.assert_balanced(json.loads(self.read(retimed)))
            self.assertNotIn("not balanced", " ".join(self.answer("verify", retimed)["notices"]))
