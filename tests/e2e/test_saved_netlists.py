"""`export`, `retime` and `verify --spec`, on netlists that other tools have edited."""
import copy
import json
import os

from product import ROOT, ProductTest

SPEC = "job: dilute\nstock: 2 mg/mL\ntargets: [1500 ug/mL, {concentration: 300 ug/mL, droplets: 2}, 0]\ntolerance: 2%\nvolume: 25 uL\n"
BLEND = "job: blend\nstocks: [{name: a, concentration: 4 mM, cost: 2}]\nbuffer: water\ntargets: [{concentrations: {a: 1 mM}}]\n"


class SavedNetlists(ProductTest):
    def rules_broken(self, netlist, spec):
        answer = self.answer("verify", self.write("edited.json", netlist), "--spec", "-", input=spec, exit=None)
        self.assertEqual(answer["status"], "invalid" if answer["faults"] else "valid")
        return {fault["rule"] for fault in answer["faults"]}

    def test_each_departure_from_the_spec_has_its_rule(self):
        netlist = self.netlist(SPEC)
        for old, new, rules in (("2%", "2%", set()), ("2%", "5%", set()), ("25 uL", "250 uL", {"cycles"}), ("1500", "1490", {"target"}),
                                ("1500", "1000", {"job", "target"}), ("2 mg/mL", "2001 ug/mL", {"fluid", "target"}),
                                ("2%", "2%\nlimits: {depth: 2}", {"job"}),
                                ("2%", "2%\ntechnology: {mixer: {window_ms: 10}}", {"technology"}),
                                ("2%", "2%\ntechnology: {chip: {max_width: 5000}}", {"size"}),
                                ("2%", "2%\ntechnology: {chip: {max_width: 5000000}}", set())):
            with self.subTest(new):
                self.assertEqual(self.rules_broken(netlist, SPEC.replace(old, new)), rules)
        self.assertEqual(self.rules_broken(self.netlist(BLEND), BLEND.replace("cost: 2", "cost: 3")), {"fluid", "cost"})
        self.assertEqual(self.rules_broken(self.netlist(BLEND + "tolerance: 5%"), BLEND + "tolerance: 1%"), {"target"})
        self.assertEqual(self.rules_broken(netlist, BLEND), {"job"})

    def test_a_false_optimum_is_refuted(self):
        spec = "job: dilute\ntargets: [13/32]\n"
        netlist = self.netlist(spec, "--algorithm", "min-mix")
        self.assertEqual(self.rules_broken(netlist, spec), set())
        netlist["summary"].update(status="optimal", lower_bound=netlist["summary"]["components"])
        self.assertEqual(self.rules_broken(netlist, spec), {"bound"})

    def test_a_fault_has_its_part_and_place_and_stops_every_write(self):
        netlist = self.netlist(SPEC)
        netlist["channels"][2]["layer"] = 7
        self.write("edited.json", netlist)
        for command in (["verify"], ["export", "-o", "out"], ["retime", "-o", "out"]):
            fault = self.answer(*command, "edited.json", exit=1)["faults"][0]
            self.assertEqual((fault["id"], fault["rule"], len(fault["place"])), ("c3", "layer", 2))
        self.assertFalse((self.folder / "out").exists())

    def test_retime_lists_what_it_lengthened_and_keeps_what_it_replaces(self):
        netlist = self.netlist("job: mix\ninputs: [0, 2, 4, 10]\n")
        earlier = self.read("job.netlist.json")
        next(channel for channel in netlist["channels"] if channel["from"][0][0] == channel["to"][0][0] == "m")["length"] += 5000
        self.write("routed.json", netlist)
        self.call("verify", "routed.json", exit=1)
        answer = self.answer("retime", "routed.json")
        retimed = json.loads(self.read("job.netlist.json"))["channels"]
        grown = [{"id": new["id"], "added_um": new["length"] - old["length"], "length": new["length"]}
                 for old, new in zip(netlist["channels"], retimed) if new["length"] != old["length"]]
        self.assertTrue(grown)
        self.assertEqual((answer["lengthened"], answer["added_um"]), (grown, sum(one["added_um"] for one in grown)))
        self.assertEqual((answer["backups"], self.read("job.netlist.json.bak")), (["job.netlist.json.bak"], earlier))
        self.call("verify", "job.netlist.json")
        self.assertNotIn("backups", self.answer("retime", "job.netlist.json"))

    def test_a_name_stays_in_the_folder_and_off_the_terminal(self):
        netlist = self.netlist(SPEC)
        for name in ("../escaped", str(self.folder / "escaped"), "", ".hidden", "two\nlines", "x" * 300):
            self.write("named.netlist.json", netlist | {"name": name})
            self.assertEqual(self.answer("export", "named.netlist.json", "-o", "out", "--format", "svg")["files"], ["out/named.svg"])
            self.assertEqual(self.answer("retime", "named.netlist.json", "-o", "out")["files"], ["out/named.netlist.json"])
        self.assertEqual(sorted(os.listdir(self.folder)), ["job.netlist.json", "job.yaml", "named.netlist.json", "out"])
        damaged = copy.deepcopy(netlist)
        damaged["channels"][0].update(id="\x1b[2J\x9b\n", width=1)
        self.assertIn("\\u001b[2J\\u009b\\u000a: is 1 um wide", self.call("verify", self.write("damaged.json", damaged), exit=1).stdout)

    def test_a_technology_file_gives_only_missing_keys(self):
        self.synth(SPEC)
        self.write("process.yaml", "channel: {width: 300, ballast: 12345}\n")
        for source, ballast in ((ROOT / "tests/fuzz/seeds/netlist/pool", 12345), ("job.netlist.json", 30000)):
            answer = self.answer("export", source, "-o", "out", "--technology", "process.yaml")
            channel = json.loads(self.read(answer["files"][0]))["technology"]["channel"]
            self.assertEqual((channel["width"], channel["min_width"], channel["ballast"]), (400, 200, ballast))
            self.assertRegex(" ".join(answer["notices"]), "keeps what it states.*channel.width 400")
