"""Answers that must agree with each other."""
import csv
import io
import json
import os
import re

from product import ROOT, ProductTest

PREDILUTED = {"job": "blend", "buffer": "water", "tolerance": "2%", "minimize": "reactant",
              "stocks": [{"name": name, "concentration": "1 mM", "predilute": True} for name in "ab"],
              "targets": [{"concentrations": {"a": "25 uM", "b": "16 uM"}, "droplets": 3}, {"concentrations": {"a": "25 uM"}}, {"concentrations": {"b": "7 uM"}}]}


class Answers(ProductTest):
    def test_the_version_is_that_of_the_project_and_is_kept(self):
        (version,) = re.findall(r"project\(mixsynth VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())
        self.assertEqual(self.call("--version").stdout, f"mixsynth {version}\n")
        netlist = self.netlist("job: dilute\ntargets: [1/2]")
        self.assertEqual(netlist["generator"], f"mixsynth {version}")
        self.write("edited.json", netlist | {"generator": "mixsynth 1.2.0-own"})
        self.assertEqual(json.loads(self.call("export", "edited.json", "-o", "-").stdout)["generator"], "mixsynth 1.2.0-own")
        self.assertEqual(json.loads(self.call("route", "edited.json", "-o", "-").stdout)["generator"], netlist["generator"])

    def test_more_mixers_are_no_less_accurate(self):
        for target in ("1/3", "0.7"):
            found = [self.synth({"job": "dilute", "targets": [target], "tolerance": "tightest", "split_error": "1%", "limits": {"mixers": most}})["targets"][0]["tolerance"]
                     for most in (6, 12, 24, 48, 100)]
            self.assertEqual(found, sorted(found, reverse=True))

    def test_the_tightest_blend_without_buffer_meets_its_spec(self):
        self.synth({"job": "blend", "buffer": "water", "targets": [{"parts": {"a": 1, "b": 3}}], "tolerance": "tightest", "split_error": "1%", "limits": {"mixers": 2}})
        self.call("verify", "job.netlist.json", "--spec", "job.yaml")

    def test_a_supply_that_the_chip_keeps_changes_no_predilution(self):
        free = self.netlist(PREDILUTED)
        stocks = [stock | {"supply": sum(part.get("fluid") == stock["name"] for part in free["components"])} for stock in PREDILUTED["stocks"]]
        kept = self.netlist(PREDILUTED | {"stocks": stocks})
        self.assertEqual(*([fluid.get("predilution") for fluid in netlist["fluids"]] for netlist in (free, kept)))

    def test_the_tolerance_that_is_advised_will_do(self):
        advised = 0
        for target, limits in (("0.3", {"waste": 2}), ("1/16", {"mixers": 5}), ("0.013", {"mixers": 14}), ("1/1000", {})):
            spec = {"job": "dilute", "targets": [target], "split_error": "2%", "tolerance": "0.5%", "limits": limits}
            for command in ("synth", "check"):
                reason = self.answer(command, self.write("job.yaml", spec), "--effort", "fast", exit=None).get("reason", "")
                if advice := re.search(r"A tolerance of (\S+%)", reason):
                    self.answer(command, self.write("job.yaml", spec | {"tolerance": advice[1]}), "--effort", "fast")
                    advised += 1
        self.assertGreaterEqual(advised, 4)

    def test_a_graph_over_its_supply_names_the_key(self):
        spec = {"job": "dilute", "stock": {"supply": 1}, "targets": ["3/4"], "graph": {"mixers": {"a": ["stock", "buffer"], "b": ["a", "stock"]}, "targets": {"t1": "b"}}}
        self.assertIn("'supply'", self.synth(spec, exit=1)["reason"])

    def test_the_last_of_an_option_counts_and_lists_add_up(self):
        self.synth("job: dilute\ntargets: [1/2]", "--route")
        self.assertEqual(*(self.call("export", "job.netlist.json", "-o", "-", "--format", "dxf", *options).stdout
                           for options in (["--shrinkage", "5%"], ["--shrinkage", "1", "--shrinkage", "5%"])))
        self.assertEqual(self.answer("export", "job.netlist.json", "--format", "svg", "--format", "csv")["files"], ["job.svg", "job.csv"])

    def test_a_file_keeps_its_permissions_and_its_link(self):
        (self.folder / "kept").mkdir()
        real = self.folder / self.write("kept/real.json", "earlier")
        real.chmod(0o640)
        (self.folder / "job.netlist.json").symlink_to("kept/real.json")
        self.synth("job: dilute\ntargets: [1/2]")
        self.assertEqual((real.stat().st_mode & 0o777, json.loads(real.read_text())["name"]), (0o640, "job"))
        placed = real.read_text()
        (backup,) = self.answer("route", "job.netlist.json")["backups"]
        self.assertEqual((self.read(backup), (self.folder / "job.netlist.json").is_symlink()), (placed, True))
        os.mkfifo(self.folder / "job.svg")
        self.assertIn("not a regular file", self.answer("export", "job.netlist.json", "--format", "svg", exit=4)["reason"])

    def test_compare_adds_up_many_specs(self):
        specs = [self.write(f"{name}.yaml", {"job": "dilute", "targets": targets}) for name, targets in (("a,b", ["13/32"]), ("c", ["3/32", "21/32", "13/32"]))]
        alone = [{result["algorithm"]: result for result in self.answer("compare", spec, "--effort", "fast")["results"]} for spec in specs]
        totals = {total["algorithm"]: total for total in self.answer("compare", *specs, "--effort", "fast")["totals"]}
        self.assertEqual(totals["remia"]["waste"], sum(results["remia"]["waste"] for results in alone))
        self.assertEqual((totals["mitra"]["solved"], totals["mitra"]["auto"]["mixers"]), (1, alone[0]["auto"]["mixers"]))
        rows = list(csv.DictReader(io.StringIO(self.call("compare", *specs, "--effort", "fast", "--csv").stdout)))
        self.assertEqual({row["spec"] for row in rows}, {"a,b", "c", ""})
        self.assertEqual({row["algorithm"]: int(row["mixers"]) for row in rows if row["status"] == "total"}, {name: total["mixers"] for name, total in totals.items()})
        self.assertRegex(self.call("compare", *specs, "--effort", "fast").stdout, r"mitra +1 of 2 +5 \(5\)")

    def test_dot_has_exact_fractions(self):
        for spec, label in (("job: dilute\ntargets: [313/1024]", r"t1\n313/1024"), ("job: dilute\nstock: 2 mM\ntargets: [0.75 mM]", r"t1\n3/8\n0.75 mM"),
                            ("job: blend\ntargets: [{parts: {a: 1, b: 3}}]", r"t1\na 1/4\nb 3/4")):
            self.synth(spec, "--format", "dot")
            self.assertIn(f'label="{label}"', self.read("job.dot"))

    def test_check_shows_how_a_table_was_read(self):
        self.write("doses.csv", "Doses in uM\nTube,Conc,Repeats\nlow,250,2\n")
        spec = self.write("job.yaml", "job: dilute\nstock: 1 mM\ntargets: {file: doses.csv}")
        (table,) = self.answer("check", spec)["tables"]
        self.assertEqual([list(column.values()) for column in table["columns"]], [["Tube", "name", ""], ["Conc", "concentration", "uM"], ["Repeats", "replicates", ""]])
        self.assertEqual(table["first_items"], ["low: concentration 250 uM, replicates 2"])
        self.assertEqual(self.answer("synth", spec)["tables"], [table])
        self.assertEqual(json.loads(self.call("export", "job.netlist.json", "-o", "-").stdout)["summary"]["tables"], [table])
