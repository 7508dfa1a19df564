"""The command `choices`, and the cost `load`."""
import json
from itertools import permutations

import jsonschema
from browser import Browser
from product import ROOT, ProductTest

FIGURES = ("components", "worst_error", "stock_ul")
SCHEMA = json.loads((ROOT / "docs/schema/spec.schema.json").read_text())
PRIMER = {"job": "dilute", "stock": {"name": "m1 <b>&", "concentration": "10 uM"}, "tolerance": "8%", "volume": "20 uL",
          "targets": [{"name": "mix", "concentration": "200 nM", "droplets": 2}]}


class Choices(ProductTest):
    def choices(self, spec, *options, name="job.yaml"):
        """Each is made again from its spec, which lies in another folder than the job's."""
        found = self.answer("choices", self.write(name, spec), "--effort", "fast", *options)["choices"]
        for choice in found:
            jsonschema.validate(choice["spec"], SCHEMA)
            made = self.answer("synth", self.write("choice.json", choice["spec"]), "--effort", "fast")
            made["worst_error"] = max(target["worst_error"] for target in made["targets"])
            self.assertEqual([made.get(key) for key in (*FIGURES, "depth", "frames")], [choice.get(key) for key in (*FIGURES, "depth", "frames")])
            choice["made"] = made
        plain = [choice for choice in found if not choice["prediluted"]]
        self.assertFalse(any(all(a[key] <= b[key] for key in FIGURES) for a, b in permutations(plain, 2)))
        return found

    def test_more_parts_buy_accuracy_or_stock(self):
        smallest, *others = self.choices(PRIMER)
        plain = [choice for choice in others if not choice["prediluted"]]
        self.assertTrue(3 <= len(others) <= 11 and all(choice["components"] <= 4.4 * smallest["components"] for choice in others))
        self.assertLess(min(choice["worst_error"] for choice in plain), 0.7 * smallest["worst_error"])
        self.assertLess(min(choice["stock_ul"] for choice in plain), 0.3 * smallest["stock_ul"])
        self.assertTrue(others[-1]["prediluted"] and "Dilute 'm1 <b>&' 1 in" in others[-1]["made"]["notices"][0])

    def test_a_predilution_that_the_spec_has_or_declines_is_no_choice(self):
        for predilute in (10, False):
            found = self.choices(PRIMER | {"stock": PRIMER["stock"] | {"predilute": predilute}, "volume": "10 nL"})
            self.assertFalse(any(choice["prediluted"] for choice in found))
            self.assertEqual({choice["undiluted_ul"] < choice["stock_ul"] for choice in found}, {bool(predilute)})

    def test_exact_targets_replicates_and_limits_are_kept(self):
        found = self.choices({"job": "dilute", "targets": ["1/8", {"concentration": 0.1, "replicates": 2}], "limits": {"mixers": 16}})
        self.assertGreater(len(found), 1)
        for choice in found:
            exact, *replicates = (well["fluids"][0]["achieved"] for well in choice["made"]["wells"])
            self.assertEqual((exact, len(set(replicates)), choice["mixers"] <= 16), ("1/8", 1, True))

    def test_a_spec_keeps_its_files_and_the_options(self):
        (self.folder / "job").mkdir()
        self.write("job/doses.csv", "name,concentration\nlow,0.25\nhigh,0.5\n")
        self.write("job/board.yaml", "preset: opendrop\ncollect: reservoir\n")
        found = self.choices("job: dilute\ntargets: {file: doses.csv}\ntolerance: 20%\nvolume: 4 uL\nSplit Error: 3%\n",
                             "--board", "job/board.yaml", "--split-error", "2%", name="job/job.yaml")
        made = found[0]["made"]
        self.assertEqual((made["split_error"], made["targets"][0]["droplets"], found[0]["frames"] > 0, made["notices"][1:]), (0.02, 2, True, []))

    def test_no_choice_fails_where_the_smallest_holds(self):
        found = self.answer("choices", ROOT / "configs/from-table.yaml", "--effort", "fast")["choices"]
        self.assertEqual({choice["grade"] for choice in found} - {"likely", "proved"}, set())

    def test_a_job_with_no_chip_or_no_time(self):
        self.assertEqual(self.answer("choices", self.write("job.yaml", {"job": "mix", "inputs": [0, 0, 1]}), exit=1)["choices"], [])
        answer = self.answer("choices", self.write("job.yaml", PRIMER), "--time-limit", "0")
        self.assertEqual(len(answer["choices"]), 1)
        self.assertIn("stopped early", answer["notices"][-1])

    def test_the_page_and_the_files_give_each_spec(self):
        self.write("job-choice-12.json", "of an earlier run")
        answer = self.answer("choices", self.write("job.yaml", PRIMER), "--effort", "fast", "--format", "html,spec")
        specs = [choice["spec"] for choice in answer["choices"]]
        self.assertEqual([json.loads(self.read(name)) for name in answer["files"][1:]], specs)
        self.assertEqual(self.read("job-choice-12.json.bak"), "of an earlier run")
        browser = Browser()
        self.addCleanup(browser.close)
        browser.open(self.folder / "job-choices.html")
        for selector, spec in ((f".plots g[data-parts='{len(specs)}']", specs[-1]), ("tr[data-parts='2']", specs[1])):
            browser.click(selector)
            browser.click(".spec:not([hidden]) button")
            self.assertEqual(json.loads(browser.value("getSelection().toString()")), spec)
            self.assertEqual(browser.value("document.querySelector('.spec:not([hidden]) output').value"), "Copied.")
        self.assertEqual((browser.errors(), browser.value("document.querySelector('b')")), ([], None))


class Load(ProductTest):
    def test_a_notice_points_to_it_and_it_keeps_the_promise(self):
        smallest = self.synth(PRIMER)
        self.assertAlmostEqual(smallest["fluids"][0]["share_used"], 0.4 / smallest["stock_ul"], delta=0.004)
        self.assertIn("'minimize: load'", smallest["notices"][-1])
        thrifty = self.synth(PRIMER, "--minimize", "load")
        self.assertEqual((thrifty["minimize"], thrifty["status"], thrifty["verdict"]["holds"]), (["load"], "feasible", True))
        self.assertTrue(thrifty["components"] <= 2 * smallest["components"] and thrifty["stock_ul"] <= smallest["stock_ul"] / 2)
        self.assertNotIn("'minimize: load'", " ".join(thrifty["notices"] + self.synth(PRIMER | {"targets": ["5 uM"]})["notices"]))

    def test_each_well_gets_its_own_volume(self):
        spec = PRIMER | {"minimize": "load", "limits": {"mixers": 30},
                         "targets": [{"concentration": "200 nM", "replicates": 2}, {"concentration": "5 uM", "volume": "1 uL"}]}
        answer = self.synth(spec)
        first, second, small = (len(well["outlets"]) for well in answer["wells"])
        self.assertTrue(first == second > 2 and small == 1 and answer["mixers"] <= 30)
        self.assertEqual(answer["cycles"], -(-200 // first))
        self.call("verify", "job.netlist.json", "--spec", "job.yaml")
        self.write("more.yaml", spec | {"volume": "21 uL"})
        self.assertEqual(self.answer("verify", "job.netlist.json", "--spec", "more.yaml", exit=1)["faults"][0]["rule"], "cycles")

    def test_it_needs_a_volume(self):
        (error,) = self.synth("job: dilute\ntargets: [1/4]\nminimize: load", exit=2)["errors"]
        self.assertEqual((error["line"], "volume" in error["message"]), (3, True))

    def test_a_graph_states_a_predilution_that_its_targets_have_room_for(self):
        def spec(factors):
            return {"job": "dilute", "targets": ["1/20"], "graph": {"mixers": {"m": ["stock", "buffer"]}, "targets": {"t1": "m"}, "predilution": factors}}
        self.assertEqual(self.netlist(spec({"stock": 10}))["fluids"][0]["predilution"], 10)
        self.synth(spec({"stock": 5}), exit=1)
        for factors in ({"stock": 21}, {"buffer": 2}, {"stok": 2}, 10):
            self.synth(spec(factors), exit=2)
