"""What each downstream tool needs of our files."""
import json
import math
import re
import subprocess
from itertools import pairwise
from xml.etree import ElementTree

from shapely.geometry import MultiLineString

from product import ProductTest, tool
from routed import CROSSING, centre_line

NAMES = ['a"b\\', "<script>alert(1)</script>", "Glucose (5%), µ", "from", "1st", "x]]>&amp;", "緩衝液", "a_b", "a b", "A B", "waste", "=1+1"]
SPEC = {"name": "2nd chip", "job": "mix", "inputs": [{"name": name, "concentration": 7 * k**3 % 251} for k, name in enumerate(NAMES)]}
SPEC["inputs"][0]["concentration"] = -sum(item["concentration"] for item in SPEC["inputs"]) % 12

AWKWARD_IDS = ['a"b\\', "</title><script>", "=1+1", "node", "from", "m1_join", "port", "x\ufffe", "a\nb", "M1", "0", "a, (b)"]


def markers_of(device):
    """Where 3DuF marks each port: measured from the part's draw origin, and turned about it."""
    origins = {feature["referenceID"]: feature["params"].get("position") for layer in device["layers"] for feature in layer["features"]}
    markers = {}
    for part in device["components"]:
        origin = complex(*origins[part["id"]]) + (complex(*part["params"]["position"]) if part["entity"] == "NODE" else 0)
        for port in part["ports"]:
            at = origin + complex(port["x"], port["y"]) * 1j ** (part["params"]["rotation"] // 90)
            markers[part["id"], port["label"]] = [round(at.real), round(at.imag)]
    return markers


def terminals_of(connection, markers):
    (sink,) = connection["sinks"]
    return [markers[end["component"], end["port"]] for end in (connection["source"], sink)]


class Exports(ProductTest):
    def setUp(self):
        super().setUp()
        self.chip = self.netlist(SPEC, "--format", "all", "--algorithm", "safe-pairs")
        self.mixers = self.chip["summary"]["mixers"]
        self.lifted = [channel for channel in self.chip["channels"] if channel["layer"] == 1]
        self.assertTrue(self.lifted)

    def test_parchmint_has_what_3duf_needs(self):
        device = json.loads(self.read("2nd chip.parchmint.json"))
        self.assertEqual((device["version"], device["valves"], device["features"]), ("1.2", [], []))
        self.assertEqual([device["params"]["x-span"], device["params"]["y-span"]], self.chip["chip"]["size"])
        entities = [part["entity"] for part in device["components"]]
        self.assertEqual([entities.count(entity) for entity in ("NODE", "MIXER", "DROPLET SPLITTER", "VIA")], [self.mixers] * 3 + [2 * len(self.lifted)])
        drawn = {feature["referenceID"] for layer in device["layers"] for feature in layer["features"]}
        self.assertEqual(drawn, {item["id"] for item in device["components"] + device["connections"]})
        self.assertEqual([(layer["group"], layer["type"]) for layer in device["layers"]], [(group, kind) for group in "01" for kind in ("FLOW", "CONTROL", "INTEGRATION")])
        markers = markers_of(device)
        for connection in device["connections"]:
            params = connection["params"]
            self.assertEqual(connection["paths"], [])
            self.assertEqual([params["start"], params["end"]], terminals_of(connection, markers))
            way = sum(abs(a - b) for p, q in pairwise(params["wayPoints"]) for a, b in zip(p, q))
            self.assertGreaterEqual(params.get("length", way), way)
        points = [point for connection in device["connections"] for point in connection["params"]["wayPoints"]]
        for channel in self.chip["channels"]:
            self.assertTrue(all(stub[1] in points for stub in channel["stubs"]), channel["id"])
        self.assertEqual({part["params"].get("fluid") for part in device["components"]} - {None}, set(NAMES))

    def test_mint_has_what_pymint_needs(self):
        mint = self.read("2nd chip.mint")
        code = re.sub(r"#.*", "", mint)
        self.assertTrue(mint.isascii() and mint.endswith("END LAYER"))
        self.assertRegex(code, r"^DEVICE [a-z_]\w*\s+VIA [\w, ]+;\s+LAYER FLOW")
        self.assertNotRegex(code, r" SET |NODE \w+ ")
        channels = re.findall(r"^CHANNEL \w+ from (\w+) \d to (\w+) \d", code, re.M)
        self.assertEqual(len(channels), len(self.chip["channels"]) + 2 * self.mixers + 2 * len(self.lifted))
        self.assertEqual({json.loads(name) for name in re.findall(r"^# fluid (.*)", mint, re.M)}, set(NAMES))
        corners = {part["id"]: part["params"]["position"] for part in json.loads(self.read("2nd chip.parchmint.json"))["components"]}
        placed = re.findall(r"^[A-Z ]+ (\w+) .*positionX=(\d+) positionY=(\d+);", mint, re.M) + re.findall(r"^# (\w+) at (\d+) (\d+)$", mint, re.M)
        self.assertEqual({id: [int(x), int(y)] for id, x, y in placed}, corners)
        self.assertEqual({end for channel in channels for end in channel}, set(corners))

    def test_mfsim_has_a_port_for_every_fluid_and_sink(self):
        assay, array = self.read("2nd chip.mfsim.txt"), self.read("2nd chip.mfsim-arch.txt")
        fluids = set(re.findall(r"^NODE \(\d+, DISPENSE, (\w+), \d+, \w+\)$", assay, re.M))
        self.assertEqual(len({fluid.lower() for fluid in fluids}), len(NAMES))
        self.assertEqual(fluids, set(re.findall(r"^INPUT \(\w+, \d+, \d+, (\w+)\)$", array, re.M)))
        sinks = re.findall(r"OUTPUT, (\w+),", assay)
        self.assertEqual(len(set(sinks)), len(NAMES))
        self.assertEqual(sinks, re.findall(r"^OUTPUT \(\w+, \d+, \d+, (\w+)\)$", array, re.M))
        self.assertEqual((assay.count("DILUTE, 2,"), assay.count("\nEDGE ")), (self.mixers, len(self.chip["channels"])))

    def test_mfsim_gets_an_operation_for_each_blank(self):
        self.synth({"name": "blanks", "job": "dilute", "targets": [0, 0.5, 1]}, "--format", "mfsim")
        assay = self.read("blanks.mfsim.txt")
        kinds = dict(re.findall(r"^NODE \((\d+), (\w+),", assay, re.M))
        edges = [(kinds[a], kinds[b]) for a, b in re.findall(r"^EDGE \((\d+), (\d+)\)$", assay, re.M)]
        self.assertEqual(sorted(edges), sorted(2 * [("DISPENSE", "DILUTE"), ("DILUTE", "OUTPUT"), ("DISPENSE", "MIX"), ("MIX", "OUTPUT")]))
        self.assertEqual(re.findall(r"^INPUT \(\w+, \d+, (\d+),", self.read("blanks.mfsim-arch.txt"), re.M), ["1", "1"])

    def test_the_pictures_parse(self):
        drawn = subprocess.run([tool("dot"), "-Tplain", self.folder / "2nd chip.dot"], capture_output=True, check=True).stdout
        self.assertEqual(drawn.count(b"\nedge "), len(self.chip["channels"]))
        picture = ElementTree.parse(self.folder / "2nd chip.svg")
        self.assertEqual(sum("data-part" in element.attrib for element in picture.iter()), len(self.chip["components"]))
        self.assertRegex("".join(picture.getroot().itertext()), r"\d mm")

    def test_a_netlist_may_have_any_ids_in_any_order_and_face_any_way(self):
        names = dict(zip((item["id"] for item in self.chip["components"][::3] + self.chip["channels"]), AWKWARD_IDS))
        names[self.lifted[0]["id"]] = "node"
        flip = lambda point: point[::-1]
        for item in self.chip["components"] + self.chip["channels"]:
            item["id"] = names.get(item["id"], item["id"])
        for part in self.chip["components"]:
            part.update(box=flip(part["box"][:2]) + flip(part["box"][2:]), ports={name: flip(at) for name, at in part["ports"].items()})
        for channel in self.chip["channels"]:
            channel["stubs"] = [[flip(point) for point in stub] for stub in channel["stubs"]]
            for end in (channel["from"], channel["to"]):
                end[0] = names.get(end[0], end[0])
        for items in (self.chip["components"], self.chip["channels"], self.chip["chip"]["size"], self.chip["summary"]["chip_um"]):
            items.reverse()
        self.call("export", self.write("changed.json", self.chip), "-o", "out", "--format", "all")
        self.folder /= "out"
        self.test_parchmint_has_what_3duf_needs()
        self.test_mint_has_what_pymint_needs()
        self.test_mfsim_has_a_port_for_every_fluid_and_sink()
        self.test_the_pictures_parse()
        self.assertNotIn("</title><script>", self.read("2nd chip.html"))


class RoutedExports(ProductTest):
    def test_parchmint_and_mint_have_the_whole_chip(self):
        chip = self.netlist(CROSSING, "--route", "--format", "netlist,parchmint,mint,svg")
        device = json.loads(self.read("chip.parchmint.json"))
        markers, length = markers_of(device), 0
        self.assertEqual(len(device["layers"]), 6)
        for connection in device["connections"]:
            (path,) = connection["paths"]
            points = path["wayPoints"]
            self.assertEqual([points[0], points[-1]], terminals_of(connection, markers))
            self.assertEqual(connection["params"]["length"], math.ceil(sum(map(math.dist, points, points[1:]))))
        drawn = {(int(layer["group"]), feature["params"]["channelWidth"]): [] for layer in device["layers"] for feature in layer["features"] if feature["macro"] == "Connection"}
        for layer in device["layers"]:
            for params in (feature["params"] for feature in layer["features"] if feature["macro"] == "Connection"):
                drawn[int(layer["group"]), params["channelWidth"]] += params["segments"]
        drawn = {key: MultiLineString(segments) for key, segments in drawn.items()}
        paths = [channel["route"] for channel in chip["channels"]] + [path for part in chip["components"] for path in part.get("paths", {}).values()]
        for piece in (piece for path in paths for piece in path):
            line = centre_line(piece)
            length += line.length
            self.assertLess(max(line.interpolate(k / 4, normalized=True).distance(drawn[piece["layer"], piece["width"]]) for k in range(5)), 5)
        mouths = sum(part["box"][2] / 2 for part in chip["components"] if part["kind"] != "mixer")
        self.assertAlmostEqual(sum(lines.length for lines in drawn.values()) / (length + mouths), 1, delta=0.002)
        stated = re.findall(r"^CHANNEL (\w+) .* channelWidth=(\d+) length=(\d+);$", self.read("chip.mint"), re.M)
        self.assertEqual({id: (int(width), int(length)) for id, width, length in stated},
                         {each["id"]: (each["params"]["channelWidth"], each["params"]["length"]) for each in device["connections"]})
        picture = [element.attrib for element in ElementTree.parse(self.folder / "chip.svg").iter()]
        self.assertEqual(sum(element.get("class") == "via" for element in picture), sum(part["entity"] == "VIA" for part in device["components"]))
        self.assertFalse(any(element.get("class") == "way" for element in picture))
