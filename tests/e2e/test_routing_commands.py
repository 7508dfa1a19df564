"""`route`, `synth --route`, and the formats that imply them."""
import json

from product import ProductTest

SPEC = "job: dilute\ntargets: [3/8]\nvolume: 1 uL\n"


class RoutingCommands(ProductTest):
    def test_every_way_to_a_routed_chip_gives_the_same_files(self):
        self.synth(SPEC)
        answer = self.synth(SPEC, "--route", "-o", "flag", "--format", "all")
        self.synth(SPEC, "-o", "implied", "--format", "netlist,spice")
        self.call("route", "job.netlist.json", "--effort", "fast", "-o", "later")
        self.call("export", "flag/job.netlist.json", "-o", "again", "--format", "all")
        self.assertEqual({self.read(f"{folder}/job.netlist.json") for folder in ("implied", "later")}, {self.read("flag/job.netlist.json")})
        self.assertIn("flag/job.gds", answer["files"])
        for file in answer["files"]:
            self.assertEqual((self.folder / file.replace("flag", "again")).read_bytes(), (self.folder / file).read_bytes(), file)
        self.assertNotIn("job.gds", self.answer("export", "job.netlist.json", "--format", "all")["files"])
        self.assertIn("needs a routed chip", self.answer("export", "job.netlist.json", "--format", "gds")["notices"][0])

    def test_the_answer_says_how_to_run_the_chip(self):
        answer = self.synth(SPEC, "--route")
        pressures = {part["id"]: part["pressure_pa"] for part in json.loads(self.read("job.netlist.json"))["components"] if part["kind"] == "dispenser"}
        self.assertEqual({pump["id"]: pump["pressure_pa"] for pump in answer["pumps"]}, pressures)
        self.assertEqual((answer["pump_ul_per_min"], answer["total_ms"]), (60, answer["run_ms"] + 9 * 400))
        text = self.call("synth", "job.yaml", "--effort", "fast", "--route").stdout
        for words in ("60 µL/min", " Pa", "whole run", "carrier", "one droplet shifts a split"):
            self.assertIn(words, text)

    def test_a_technology_file_overrides_and_defaults_follow_it(self):
        self.synth(SPEC)
        placed = self.read("job.netlist.json")
        self.call("route", "job.netlist.json", "--effort", "fast", "--technology", self.write("process.yaml", "channel: {width: 300}"))
        channel = json.loads(self.read("job.netlist.json"))["technology"]["channel"]
        self.assertEqual((channel["width"], channel["min_width"], self.read("job.netlist.json.bak")), (300, 150, placed))

    def test_a_refusal_points_at_the_key_in_whichever_file_has_it(self):
        def place(*arguments):
            (error,) = self.answer(*arguments, exit=2)["errors"]
            self.assertIn("window_ms", error["message"])
            return error["file"], self.read(error["file"]).splitlines()[error["line"] - 1]

        self.synth(SPEC, "-o", "wide")
        self.write("process.yaml", "# tight\nmixer: {window_ms: 0.2}\n")
        self.synth(SPEC + "technology: process.yaml\n")
        for arguments in (["synth", "job.yaml", "--route"], ["check", "job.yaml", "--route"], ["route", "wide/job.netlist.json", "--technology", "process.yaml"]):
            self.assertEqual(place(*arguments), ("process.yaml", "mixer: {window_ms: 0.2}"))
        file, line = place("route", "job.netlist.json")
        self.assertTrue(file == "job.netlist.json" and '"window_ms": 0.2' in line, line)

    def test_too_many_mixers_are_refused_before_the_search(self):
        self.write("job.yaml", "{job: dilute, targets: [{series: {from: 0.1, to: 0.9, count: 2500}}], tolerance: 0.001%}")
        log = self.call("synth", "job.yaml", "--route", "-v", exit=2).stderr
        self.assertIn("the router takes at most 2000", log)
        self.assertNotIn("searching", log)
