"""One verdict and one set of figures in every output, and advice that works when it is followed."""
import csv
import html
import re

from product import ROOT, ProductTest

SLIDE = {"job": "dilute", "targets": [0.9, 0.5, 0.1, 0.01], "tolerance": "5%", "volume": "5 uL", "technology": {"chip": {"substrate": "slide"}}}


class Verdict(ProductTest):
    def test_every_output_has_the_same_verdict_and_wells(self):
        arguments = ("synth", ROOT / "configs/constant-solvent.yaml", "--effort", "fast", "--route", "--format", "netlist,html,csv")
        terminal, answer = " ".join(self.call(*arguments).stdout.split()), self.answer(*arguments)
        page = html.unescape(self.read("constant-solvent.html"))
        for text in (terminal, page):
            self.assertIn(answer["verdict"]["headline"], text)
        readings = [(well, reading) for well in answer["wells"] for reading in well["fluids"]]
        rows = list(csv.DictReader(self.read("constant-solvent.csv").removeprefix("\ufeff").splitlines()))
        table = [re.findall(r"<td>(.*?)</td>", row) for row in page.split('id="targets"')[1].split("</table>")[0].split("<tr")[2:]]
        self.assertEqual(len(rows), len(readings))
        for (well, reading), row, cells in zip(readings, rows, table):
            self.assertEqual((row["target"], int(row["replicate"]), row["fluid"], row["grade"]), (well["target"], well["replicate"], reading["fluid"], reading["grade"]))
            self.assertAlmostEqual(float(row["worst_error_percent"]), 100 * reading["worst_error"], places=6)
            if reading["holds"] is not None:
                self.assertAlmostEqual(float(re.search(r"±([\d.]+)%", cells[8])[1]), 100 * reading["worst_error"], delta=reading["worst_error"])
                (summed,) = (item for item in answer["targets"] if (item["name"], item["fluid"]) == (well["target"], reading["fluid"]))
                self.assertGreaterEqual(summed["worst_error"], reading["worst_error"])

    def test_the_advised_tolerance_holds(self):
        for keys, flags in (({}, ()), ({"board": "opendrop"}, ()), ({"volume": "1 uL"}, ("--route",))):
            with self.subTest(keys):
                spec = {"job": "dilute", "targets": [0.3, 0.04], "tolerance": "1%"} | keys
                verdict = self.synth(spec, *flags, "--format", "netlist,html")["verdict"]
                self.assertEqual((verdict["grade"], verdict["holds"]), ("fails", False))
                page = self.read("job.html")
                self.call("export", "job.netlist.json", "--format", "html", "--effort", "fast")
                self.assertEqual(self.read("job.html"), page)
                self.assertTrue(self.synth(spec | {"tolerance": f"{100 * verdict['holding_tolerance']:.6f}%"}, *flags)["verdict"]["holds"])

    def test_the_advised_predilution_holds(self):
        spec = {"job": "dilute", "stock": {"concentration": 1, "predilute": False}, "targets": [0.001], "tolerance": "2.5%"}
        self.assertNotIn("predilute", " ".join(self.synth(spec)["verdict"]["advice"]))
        del spec["stock"]["predilute"]
        self.assertIn("predilute: true", " ".join(self.synth(spec)["verdict"]["advice"]))
        spec["stock"]["predilute"] = True
        self.assertTrue(self.synth(spec)["verdict"]["holds"])

    def test_an_error_out_of_range_has_its_position(self):
        for keys in ("dispense_error: 100%", "board: {preset: opendrop, split_error: -1%}", "technology: {droplet: {dispense_error: 120%}}", "dead_volume: 5 mm"):
            (error,) = self.synth(f"job: dilute\ntargets: [1/2]\n{keys}\n", exit=2)["errors"]
            self.assertEqual(error["line"], 3, error)

    def test_no_chip_gets_narrow_outlets(self):
        spec = {"job": "dilute", "targets": ["1/4"], "technology": {"channel": {"outlets": "narrow"}}}
        netlist = self.netlist(spec, "--route")
        self.assertEqual(netlist["technology"]["channel"]["outlets"], "timed")
        self.assertIn("narrow outlets", netlist["summary"]["notices"][0])
        answer = self.synth(SLIDE, "--route", exit=None)
        if answer["status"] == "error":
            self.assertRegex(answer["reason"], r"\d+ x \d+")
        else:
            self.assertTrue(answer["simulation"]["holds"])
