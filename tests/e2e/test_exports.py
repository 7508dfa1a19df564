"""What each downstream tool needs of our files, and the report in a real browser."""
import json
import os
import re
import subprocess
from xml.etree import ElementTree

from product import ProductTest

NAMES = ['a"b\\', "<script>alert(1)</script>", "Glucose (5%), µ", "from", "1st", "x]]>&amp;", "緩衝液", "a_b", "a b", "A B", "waste", "=1+1"]
SPEC = {"name": "2nd chip", "job": "mix", "inputs": [{"name": name, "concentration": 7 * k**3 % 251} for k, name in enumerate(NAMES)]}
SPEC["inputs"][0]["concentration"] = -sum(item["concentration"] for item in SPEC["inputs"]) % 12

SELECT = """<script>
document.querySelector('.chip [data-part="%d"]').dispatchEvent(new MouseEvent("click", {bubbles: true}));
const lit = (picture) => [...document.querySelectorAll(`.${picture} [data-part].feeds`)].map((part) => +part.dataset.part);
document.body.textContent = JSON.stringify({graph: lit("graph"), chip: lit("chip"), loaded: performance.getEntriesByType("resource").length});
</script>"""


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
        ports = {(part["id"], port["label"]): [part["params"]["position"][0] + port["x"], part["params"]["position"][1] + port["y"]]
                 for part in device["components"] for port in part["ports"]}
        for connection in device["connections"]:
            (sink,), params = connection["sinks"], connection["params"]
            self.assertEqual(connection["paths"], [])
            self.assertEqual(params["start"], ports[connection["source"]["component"], connection["source"]["port"]])
            self.assertEqual(params["end"], ports[sink["component"], sink["port"]])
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
        drawn = subprocess.run(["dot", "-Tplain", self.folder / "2nd chip.dot"], capture_output=True, check=True).stdout
        self.assertEqual(drawn.count(b"\nedge "), len(self.chip["channels"]))
        picture = ElementTree.parse(self.folder / "2nd chip.svg")
        self.assertEqual(sum("data-part" in element.attrib for element in picture.iter()), len(self.chip["components"]))
        self.assertRegex("".join(picture.getroot().itertext()), r"\d mm")

    def test_selecting_a_reservoir_lights_what_feeds_it(self):
        chip = self.netlist({"job": "mix", "inputs": [k * k % 9973 for k in range(256)]}, "--format", "netlist,html", "--algorithm", "safe-pairs")
        self.assertGreater(chip["summary"]["mixers"], 800)
        index = {part["id"]: i for i, part in enumerate(chip["components"])}
        feeding = {len(index) - 1}
        for channel in reversed(chip["channels"]):
            if index[channel["to"][0]] in feeding:
                feeding.add(index[channel["from"][0]])
        self.write("page.html", self.read("job.html").replace("</body>", SELECT % (len(index) - 1) + "</body>"))
        flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
                 "--disable-sync", f"--user-data-dir={self.folder / 'profile'}"] + ["--no-sandbox"] * (os.geteuid() == 0)
        page = subprocess.run(["chromium", *flags, "--dump-dom", (self.folder / "page.html").as_uri()], capture_output=True, text=True, check=True).stdout
        seen = json.loads(re.search(r"<body[^>]*>(\{.*\})", page)[1])
        self.assertEqual((set(seen["graph"]), set(seen["chip"]), seen["loaded"]), (feeding, feeding, 0))
