"""`simulate`, and what the other commands say of the simulated run."""
import json

from product import ROOT, ProductTest

SPEC = "job: dilute\ntargets: [1/2, 1/4, 1/8]\ntolerance: 3%\nvolume: 4 uL\n"
RELEASED = ROOT / "tests/data/netlists/1.1-twofold.netlist.json"


class Simulate(ProductTest):
    def test_the_answer_the_netlist_and_the_command_have_one_simulation(self):
        answer = self.synth(SPEC, "--route")
        run = self.answer("simulate", "job.netlist.json")
        self.assertEqual((run.pop("status"), run.pop("notices"), run["cycles"], answer["verdict"]["holds"]), ("holds", [], 40, True))
        self.assertEqual(run, answer["simulation"])
        self.assertEqual(run, json.loads(self.read("job.netlist.json"))["summary"]["simulation"])
        self.assertEqual(max(pump["full_pressure_pa"] for pump in answer["pumps"]), run["pressure_pa"])
        self.assertRegex(self.call("route", "job.netlist.json", "--effort", "fast").stdout, "^job: likely. Every well holds")

    def test_each_exit(self):
        self.assertEqual(self.answer("simulate", RELEASED, "--cycles", "50", exit=1)["status"], "fails")
        self.assertIn("holds", self.call("simulate", RELEASED, "--drag", "0").stdout)
        self.synth(SPEC)
        self.assertEqual(self.answer("simulate", "job.netlist.json")["status"], "holds")
        for flag, value in (("--cycles", "0"), ("--period-ms", "0"), ("--drag", "-1"), ("--law", "caps"), ("--scatter", "50%")):
            self.assertIn(flag, self.answer("simulate", RELEASED, flag, value, exit=2)["reason"])

    def test_a_long_run_is_cut_and_the_verdict_says_so(self):
        answer = self.synth(SPEC.replace("4 uL", "1000 mL"), "--route")
        self.assertLess(answer["simulation"]["cycles"], answer["cycles"])
        self.assertIn("shortened", answer["verdict"]["headline"])

    def test_a_simulation_that_a_netlist_misstates_is_noticed_and_written_anew(self):
        netlist = self.netlist(SPEC, "--route")
        self.assertEqual(self.answer("verify", "job.netlist.json")["notices"], [])
        netlist["summary"]["simulation"]["mispairings"] = 7
        self.assertEqual(self.answer("verify", self.write("edited.json", netlist))["notices"], ["The summary's simulation is stale."])
        for command in ("export", "retime"):
            self.assertEqual(json.loads(self.call(command, "edited.json", "-o", "-").stdout)["summary"]["simulation"]["mispairings"], 0)

    def test_a_chip_of_release_1_1_gets_timed_outlets_when_it_is_routed_again(self):
        self.assertNotIn("outlets", json.loads(self.call("export", RELEASED, "-o", "-").stdout)["technology"]["channel"])
        self.assertLess(self.answer("route", RELEASED, "--effort", "fast")["simulation"]["worst_split"], 0.1)

    def test_presets_route_and_their_keys_can_be_overridden(self):
        for preset, depth in (("su8", 100), ("printed", 400)):
            netlist = self.netlist(SPEC + f"technology: {{channel: {{spacing: 333}}, preset: {preset}}}", "--route")
            channel = netlist["technology"]["channel"]
            self.assertEqual((channel["depth"], channel["spacing"], netlist["summary"]["simulation"]["holds"]), (depth, 333, True))

    def test_awkward_technologies_give_masks_and_moulds(self):
        for technology in ({"channel": {"width": 150, "spacing": 150}, "droplet": {"volume_nl": 6.8}, "port": {"radius": 500}},
                           {"channel": {"width": 50, "depth": 50, "spacing": 50}, "droplet": {"volume_nl": 0.25}, "port": {"radius": 375, "pitch": 9000}},
                           {"channel": {"width": 25, "depth": 25}, "droplet": {"volume_nl": 0.015}}, {"chip": {"margin": 1}}):
            for target in ("1/2", "3/8"):
                answer = self.synth({"job": "dilute", "targets": [target], "technology": technology}, "--format", "gds,stl")
                self.assertLess(abs(answer["simulation"]["targets"][0]["error"]), 0.005)

    def test_export_routes_with_the_effort_that_it_is_given(self):
        self.synth(SPEC)
        self.assertIn("ended early", self.answer("export", "job.netlist.json", "--format", "gds", "--time-limit", "0", "--threads", "1")["notices"][-1])
