"""Chips for a holder, large chips, and graphs that are chosen for their area."""
import json
import math

from product import ROOT, ProductTest

HOLDER = (ROOT / "configs/holder.yaml").read_text()
TWOFOLD = "job: dilute\ntargets: [1/2, 1/4, 1/8, 1/16]\n"
LINEAR = "job: dilute\ntargets: [{series: {from: 0.04, step: 0.04, count: 24}}]\ntolerance: 2%\n"
DEEP = "job: dilute\ntargets: [{series: {from: 1/10, factor: half-log, count: 6}}]\ntolerance: 5%\n"


def centres(netlist, *kinds):
    return [(x + width // 2, y + height // 2) for part in netlist["components"] if part["kind"] in kinds for x, y, width, height in [part["box"]]]


def square_mm(netlist):
    return math.prod(netlist["chip"]["size"]) / 1e6


class Floorplans(ProductTest):
    def test_a_holder_gets_its_ports_with_no_flag_and_again_from_its_netlist(self):
        netlist = self.netlist(HOLDER)
        again = json.loads(self.call("route", "job.netlist.json", "--effort", "fast", "-o", "-").stdout)
        for chip in (netlist, again):
            self.assertEqual(chip["chip"]["size"], [75000, 50000])
            self.assertCountEqual(centres(chip, "reservoir"), [(x, 45000) for x in (24000, 33000, 42000, 51000)])
            self.assertLessEqual(max(y for _, y in centres(chip, "dispenser")), 8000)
            self.assertEqual({value % 1500 for centre in centres(chip, "dispenser", "waste") for value in centre}, {0})
            self.assertEqual(chip["summary"]["simulation"]["mispairings"], 0)
            self.assertEqual(chip["summary"]["vias"], 0)

    def test_verify_checks_each_key(self):
        text = json.dumps(self.netlist(HOLDER))
        for rule, group, key, value in (("grid", "port", "grid", 7000), ("edge", "port", "edge", 9000), ("clearance", "port", "clearance", 9000),
                                        ("place", "port", "places", {"inlets": "bottom"}), ("keep_out", "chip", "keep_out", [[0, 0, 50000, 40000]])):
            netlist = json.loads(text)
            netlist["technology"][group][key] = value
            faults = self.answer("verify", self.write("edited.json", netlist), exit=1)["faults"]
            self.assertEqual({fault["rule"] for fault in faults}, {rule})

    def test_places_that_cannot_hold_are_refused(self):
        for places, word in (("{t9: left}", "t9"), ("{buffer: [[6000, 6000]]}", "buffer"), ("{t1: [[6000, 6000]], t2: [[6500, 6000]]}", "pitch"),
                             ("{t1: [[90000, 6000]]}", "t1")):
            spec = self.write("job.yaml", TWOFOLD + f"technology: {{port: {{places: {places}}}, chip: {{substrate: double-slide}}}}")
            self.assertIn(word, self.answer("synth", spec, exit=2)["reason"])

    def test_a_side_that_the_grid_misses_is_refused_with_advice_that_works(self):
        spec = "job: dilute\ntargets: [1/2]\ntechnology: {chip: {substrate: plate}, port: {grid: 9 mm, places: {inlets: left}%s}}"
        reason = self.answer("synth", self.write("job.yaml", spec % ""), exit=2)["reason"]
        self.assertIn("raise 'pitch' to the grid's 9000 um", reason)
        self.assertNotIn("layers", reason)
        self.assertLessEqual({x for x, _ in centres(self.netlist(spec % ", pitch: 9000"), "dispenser")}, {9000, 18000})

    def test_a_wide_bead_gets_a_notice(self):
        for volume, notices in (("2 uL", 0), ("50 uL", 1), ("50 uL\ntechnology: {port: {grid: 9 mm}}", 0)):
            answer = self.synth(TWOFOLD + f"volume: {volume}", "--route")
            self.assertEqual(sum("bead" in notice for notice in answer["notices"]), notices)


class Areas(ProductTest):
    def test_the_advice_to_minimize_area_gives_a_smaller_chip_and_no_claim(self):
        answer = self.synth(LINEAR, "--route")
        self.assertIn("--minimize area", " ".join(answer["notices"]))
        first = square_mm(json.loads(self.read("job.netlist.json")))
        netlist = self.netlist(LINEAR + "minimize: area", "--route")
        self.assertLess(square_mm(netlist), 0.9 * first)
        self.assertEqual([netlist["summary"][key] for key in ("status", "minimize", "lower_bound")], ["feasible", ["area"], 0])
        self.answer("verify", "job.netlist.json", "--spec", "job.yaml")
        netlist["summary"]["status"] = "optimal"
        self.answer("verify", self.write("edited.json", netlist), exit=1)

    def test_a_job_whose_least_area_exceeds_its_substrate_is_refused_by_that(self):
        spec = self.write("job.yaml", LINEAR + "technology: {chip: {substrate: slide}}")
        reason = self.answer("synth", spec, "--route", "--ideal", "--effort", "fast", exit=2)["reason"]
        self.assertRegex(reason, r"alone need about \d+ mm2, and it has 1875")
        stopped = self.answer("synth", spec, "--route", "--ideal", "--time-limit", "0", exit=2)["reason"]
        self.assertRegex(stopped, "alone need .*; the search for a smaller chip was stopped early$")

    def test_routing_that_is_stopped_with_no_layout_is_undecided_in_every_command(self):
        # The quick last try skips a chip with so many channels.
        spec = self.write("job.yaml", "job: dilute\ntargets: [{concentration: 1/2, droplets: 800}]\ntolerance: 0\n")
        self.answer("synth", spec, "--ideal", "--effort", "fast")
        for command in (("synth", spec, "--route", "--ideal"), ("route", "job.netlist.json"), ("export", "job.netlist.json", "--format", "gds")):
            answer = self.answer(*command, "--time-limit", "0", exit=3)
            self.assertEqual((answer["status"], answer["reason"]), ("undecided", "Routing was stopped before it found a layout; give it more time."))

    def test_a_large_tree_gets_one_layer_and_under_twice_its_least_area_of_7929_square_mm(self):
        netlist = self.netlist("job: dilute\ntargets: [{concentration: 1/128, droplets: 128}]\ntolerance: 0", "--route")
        self.assertEqual((netlist["summary"]["mixers"], netlist["summary"]["vias"]), (127, 0))
        self.assertLess(square_mm(netlist), 2 * 7929)

    def test_area_breaks_no_ties(self):
        self.assertIn("first", self.answer("synth", self.write("job.yaml", TWOFOLD + "minimize: [waste, area]"), exit=2)["reason"])

    def test_chips_stay_as_small_as_they_are(self):
        self.answer("route", ROOT / "tests/data/netlists/1.2-linear.netlist.json", "--effort", "fast")
        for netlist, most_square_mm, most_vias in ((self.netlist(TWOFOLD, "--route", "--ideal"), 700, 0), (self.netlist(DEEP, "--route", "--ideal"), 4450, 0),
                                                   (json.loads(self.read("1.2-linear.netlist.json")), 17500, 4)):
            with self.subTest(most_square_mm):
                self.assertLessEqual(square_mm(netlist), most_square_mm)
                self.assertLessEqual(netlist["summary"]["vias"], most_vias)
                self.assertEqual(netlist["summary"]["simulation"]["mispairings"], 0)
