"""An output folder never mixes two runs."""
import json
import shutil

from product import ROOT, ProductTest

FIRST = {"job": "dilute", "targets": ["3/8"]}
SECOND = {"job": "dilute", "targets": ["1/4"]}


class OutputFolder(ProductTest):
    def endings(self):
        return sorted(path.name.removeprefix("job.") for path in self.folder.glob("job.*") if ".bak" not in path.name and path.name != "job.yaml")

    def test_files_of_another_netlist_are_kept_as_backups(self):
        self.synth(FIRST, "--route", "--format", "all")
        before = {ending: (self.folder / f"job.{ending}").read_bytes() for ending in self.endings() if ending != "netlist.json"}
        answer = self.synth(SECOND)
        self.assertEqual(self.endings(), ["netlist.json"])
        self.assertEqual({name.removeprefix("job.").removesuffix(".bak"): (self.folder / name).read_bytes() for name in answer["backups"]}, before)
        self.assertIn(".bak", answer["notices"][-1])

    def test_they_are_known_without_a_netlist_beside_them(self):
        self.synth(FIRST, "--format", "gds")
        self.assertNotIn("backups", self.synth(FIRST, "--format", "dxf"))
        self.synth(SECOND, "--format", "stl")
        self.assertEqual(self.endings(), ["mould0.stl"])

    def test_the_same_netlist_moves_nothing(self):
        self.synth(FIRST, "--format", "netlist,html,mint")
        self.assertNotIn("backups", self.synth(FIRST, "--format", "svg"))
        for flags in (("--format", "netlist,csv"), ("--format", "gds", "--shrinkage", "2%"), ("--format", "dxf"), ("--board", "opendrop", "--format", "frames")):
            self.assertNotIn("backups", self.answer("export", "job.netlist.json", "--effort", "fast", *flags))

    def test_nor_does_one_of_an_earlier_release(self):
        for path in (ROOT / "tests/data/netlists").glob("1.2-board.*"):
            shutil.copy(path, self.folder)
        self.call("verify", "1.2-board.frames.json")
        self.assertNotIn("backups", self.answer("export", "1.2-board.netlist.json", "--format", "svg"))

    def test_routing_or_retiming_makes_another_netlist(self):
        netlist = self.netlist(FIRST, "--format", "netlist,parchmint,dot")
        netlist["channels"][0]["length"] += 5000
        self.write("job.netlist.json", json.dumps(netlist))
        self.call("retime", "job.netlist.json")
        self.assertEqual(self.endings(), ["netlist.json"])
        self.call("export", "job.netlist.json", "--format", "svg")
        self.call("route", "job.netlist.json", "--effort", "fast")
        self.assertEqual(self.endings(), ["netlist.json"])

    def test_the_files_of_users_stay(self):
        self.write("job.csv", "concentration\n0.5\n")
        self.write("job.svg", "<svg/>")
        self.write("job.html", "<p>my notes</p>")
        self.assertNotIn("backups", self.synth({"job": "dilute", "targets": {"file": "job.csv"}}))
        self.assertNotIn("backups", self.synth(SECOND))
