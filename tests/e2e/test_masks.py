"""Masks, moulds and circuits, as readers that we did not write see them."""
import json
import math
import os
import re
import struct
import subprocess
from collections import Counter
from itertools import pairwise

import ezdxf
import gdspy
from shapely.geometry import Point, Polygon, box
from shapely.ops import unary_union

from product import ProductTest, tool
from routed import CROSSING, centre_line

FLAT = {"name": "chip", "job": "dilute", "targets": [0.25, 0.375, 0]}
FINE = {"channel": {"width": 100, "depth": 50, "spacing": 100, "stub": 200}, "mixer": {"bend_length": 600, "bend_spacing": 200, "time_ms": 300},
        "droplet": {"volume_nl": 2}, "chip": {"substrate": "wafer-100"}}

# Prints what breaks a rule, in KLayout's own reading of both files. Walls close up at a joint or a fork.
KLAYOUT = """
layers = [[$gds, [1, 2, 6].map { |n| [n, 0] }], [$dxf, ["FLOW0", "FLOW1", "LABELS"]]].map do |file, names|
  layout = RBA::Layout.new
  options = RBA::LoadLayoutOptions.new
  options.dxf_unit = 1000
  options.dxf_polyline_mode = 2
  layout.read(file, options)
  names.map do |name|
    region = RBA::Region.new
    layout.layer_indexes.each do |index|
      info = layout.get_info(index)
      region.insert(layout.top_cell.shapes(index)) if name == info.name || name == [info.layer, info.datatype]
    end
    region.merged
  end
end
gds, dxf = layers
puts "differ #{gds.zip(dxf).sum { |a, b| (a ^ b).sized(-2).count }}"
puts "parts #{gds[0].count}"
gds.first(2).each do |flow|
  # Edges that are not parallel are a little nearer inside a round hairpin.
  [[1000, 1], [930, 30]].each do |share, angle|
    flow.space_check($wall.to_i * share, false, RBA::Region::Euclidian, angle).each { |pair| puts "wall #{pair.bbox.center.x} #{pair.bbox.center.y}" }
  end
  flow.width_check($width.to_i * 1000, false, RBA::Region::Euclidian, 10).each { |pair| puts "neck #{pair.bbox.center.x} #{pair.bbox.center.y}" }
  flow.separation_check(gds[2], $wall.to_i * 100).each { |pair| puts "label #{pair.bbox.center.x} #{pair.bbox.center.y}" }
end
"""


class Masks(ProductTest):
    def make(self, spec, formats, *arguments):
        self.chip = self.netlist(spec, "--format", "netlist," + formats, *arguments)
        self.rules, (self.width, self.height) = self.chip["technology"], self.chip["chip"]["size"]
        self.ports = {part["id"]: Point(part["box"][0] + part["box"][2] / 2, part["box"][1] + part["box"][3] / 2)
                      for part in self.chip["components"] if part["kind"] != "mixer"}
        self.mixers = [part["paths"] for part in self.chip["components"] if part["kind"] == "mixer"]
        paths = [channel["route"] for channel in self.chip["channels"]] + [path for mixer in self.mixers for path in mixer.values()]
        self.pieces = [piece for path in paths for piece in path]
        self.vias = [Point(b["points"][0]) for channel in self.chip["channels"] for a, b in pairwise(channel["route"]) if a["layer"] != b["layer"]]

    def wanted(self, layer):
        shapes = [centre_line(piece).buffer(piece["width"] / 2, cap_style=2) for piece in self.pieces if piece["layer"] == layer]
        shapes += [via.buffer(self.rules["via"]["radius"], 64) for via in self.vias]
        return unary_union(shapes + [port.buffer(self.rules["port"]["radius"], 64) for port in self.ports.values() if layer == 0])

    def gds_layers(self):
        """In the netlist's coordinates."""
        (cell,) = gdspy.GdsLibrary(infile=str(self.folder / "chip.gds"), units="convert").top_level()
        layers = {}
        for (number, datatype), outlines in cell.get_polygons(by_spec=True).items():
            polygons = [Polygon([(x, self.height - y) for x, y in outline]) for outline in outlines]
            self.assertTrue(datatype == 0 and max(map(len, outlines)) < 199 and all(polygon.is_valid for polygon in polygons))
            layers[number] = unary_union(polygons)
            self.assertAlmostEqual(layers[number].area / sum(polygon.area for polygon in polygons), 1, places=9)
        return layers

    def check_masks(self):
        layers, width = self.gds_layers(), self.rules["channel"]["width"]
        junctions = [Point(mixer["body"][end]["points"][end]) for mixer in self.mixers for end in (0, -1)]
        # Shapely tilts the square end of a line that starts with a bend.
        ends = [Point(piece["points"][end]).buffer(0.55 * piece["width"]) for piece in self.pieces for end in (0, -1)]
        seams = unary_union(ends + [at.buffer(self.rules["port"]["radius"] + width) for at in self.ports.values()])
        for layer in range(2 if self.vias else 1):
            self.assertTrue(layers[layer + 1].symmetric_difference(self.wanted(layer)).difference(seams).buffer(-1.5).is_empty)
        self.assertEqual((len(layers[4].geoms), len(layers[3].geoms) if 3 in layers else 0), (len(self.ports), len(self.vias)))
        self.assertEqual([round(edge) for edge in layers[5].bounds], [0, 0, self.width, self.height])
        self.assertTrue(layers[5].contains(unary_union([layers[1], layers[6]])))
        for id, port in self.ports.items():
            # A radius, a wall and the reach of another radius, and the blank beside an id that is shorter than its name.
            self.assertLess(port.distance(layers[6]), 4 * self.rules["port"]["radius"], id)

        wall = min(self.rules["channel"]["spacing"], self.rules["mixer"]["bend_spacing"])
        settings = {"gds": "chip.gds", "dxf": "chip.dxf", "wall": wall - 4, "width": self.rules["channel"]["min_width"] - 2}
        lines = subprocess.run([tool("klayout"), "-b", "-r", self.write("rules.rb", KLAYOUT), *(word for name, value in settings.items() for word in ("-rd", f"{name}={value}"))],
                               cwd=self.folder, env=os.environ | {"KLAYOUT_HOME": str(self.folder)}, capture_output=True, text=True, check=True).stdout.splitlines()
        self.assertEqual(lines[:2], ["differ 0", f"parts {len(layers[1].geoms) if layers[1].geom_type == 'MultiPolygon' else 1}"])
        for rule, x, y in map(str.split, lines[2:]):
            at = Point(int(x) / 1000, self.height - int(y) / 1000)
            self.assertTrue(rule == "wall" and min(map(at.distance, junctions)) < 2 * width + wall, (rule, at.wkt))
        return layers

    def check_mould(self, layer):
        path = self.folder / f"chip.mould{layer}.stl"
        report = subprocess.run([tool("admesh"), path], capture_output=True, text=True, check=True).stdout
        counts = dict(re.findall(r"(\w[\w ]*?) +: +([\d.]+)", report))
        self.assertEqual([counts[name] for name in ("Number of parts", "Total disconnected facets", "Degenerate facets", "Facets reversed", "Backwards edges")], ["1", "0", "0", "0", "0"])
        facets = [[values[i:i + 3] for i in (3, 6, 9)] for values in struct.iter_unpack("<12f2x", path.read_bytes()[84:])]
        edges = Counter(edge for a, b, c in facets for edge in ((a, b), (b, c), (c, a)))
        self.assertTrue(all(count == 1 == edges[b, a] for (a, b), count in edges.items()))
        top = [Polygon([(1000 * x, self.height - 1000 * y) for x, y, _ in facet]) for facet in facets
               if all(math.isclose(z, 3 + self.rules["channel"]["depth"] / 1000, rel_tol=1e-6) for _, _, z in facet)]
        wanted = self.wanted(layer)
        bounds = wanted.convex_hull.buffer(10)
        channels = [facet for facet in top if bounds.contains(facet.centroid)]
        self.assertAlmostEqual(sum(facet.area for facet in channels) / wanted.area, 1, delta=0.01)
        self.assertTrue(wanted.buffer(5).contains(max(channels, key=lambda facet: facet.area)))
        return unary_union([facet for facet in top if not bounds.contains(facet.centroid)])

    def test_a_chip_of_two_layers(self):
        self.make(CROSSING, "gds,dxf,stl")
        self.assertTrue(self.vias)
        labels = self.check_masks()[6]
        marks = [self.check_mould(layer) for layer in (0, 1)]
        self.assertEqual(len(marks[0].geoms), 3)
        self.assertTrue(marks[0].equals(marks[1]) and labels.buffer(0.1).contains(marks[0]))
        margin = self.rules["chip"]["margin"]
        self.assertFalse(marks[0].intersects(box(margin, margin, self.width - margin, self.height - margin)))

    def test_fine_channels_on_a_wafer(self):
        self.make(FLAT | {"technology": FINE}, "gds,dxf,stl")
        self.assertAlmostEqual(self.check_masks()[5].area / (math.pi * 50_000**2), 1, places=3)
        self.check_mould(0)
        self.assertFalse((self.folder / "chip.mould1.stl").exists())
        drawing = ezdxf.readfile(self.folder / "chip.dxf")
        self.assertEqual((drawing.audit().errors, drawing.header["$INSUNITS"]), ([], 4))
        entities = list(drawing.modelspace())
        self.assertEqual([entity.dxf.radius for entity in entities if entity.dxf.layer == "OUTLINE"], [50])
        self.assertEqual(sum(entity.dxf.layer == "PORTS" for entity in entities), len(self.ports))
        self.assertTrue(all(entity.dxftype() == "CIRCLE" or entity.is_closed for entity in entities))

    def test_shrinkage_enlarges_masks_and_moulds_but_not_the_depth(self):
        self.make(FLAT, "gds")
        area = self.gds_layers()[1].area
        self.make(FLAT, "gds,dxf,stl", "--shrinkage", "2%")
        self.assertAlmostEqual(self.gds_layers()[1].area / area, 1 / 0.98**2, places=4)
        self.assertAlmostEqual(ezdxf.readfile(self.folder / "chip.dxf").header["$EXTMAX"][0], self.width / 980, places=5)
        values = list(struct.iter_unpack("<12x9f2x", (self.folder / "chip.mould0.stl").read_bytes()[84:]))
        self.assertAlmostEqual(max(facet[0] for facet in values), self.width / 980, places=4)
        self.assertEqual(max(facet[2] for facet in values), 3.25)

    def test_ngspice_finds_the_pressures_and_equal_flows(self):
        self.make(CROSSING, "spice")
        renamed = self.read("chip.netlist.json")
        for id, other in {"d1": "gnd", "d2": "0", "d3": "in_a", "m1": "a\\n.end", "m2": "M3", "c1": "m3"}.items():
            renamed = renamed.replace(f'"{id}"', f'"{other}"')
        self.call("export", self.write("renamed.json", renamed), "-o", "out", "--format", "spice")
        printed = subprocess.run([tool("ngspice"), "-b", self.folder / "out/chip.cir"], capture_output=True, text=True, check=True).stdout
        values = {name: float(value) for name, value in re.findall(r"^\s*([\w#]+)\s+([-+.\de]+)\s*$", printed, re.M)}
        nodes = {json.loads(id): node for node, id in re.findall(r'^\* (\w+) is (".*")$', self.read("out/chip.cir"), re.M)}
        self.assertEqual(set(nodes), {"gnd", "0", "a\n.end", "M3"})
        for part in json.loads(renamed)["components"]:
            if part["kind"] == "dispenser":
                self.assertAlmostEqual(values[nodes.get(part["id"], part["id"])] / part["pressure_pa"], 1, delta=0.001)
            elif part["kind"] != "mixer":
                self.assertAlmostEqual(values[f"v{part['id']}#branch"], 60, delta=0.12)
