"""Which graph a spec gets: its own, the smallest, or a shallower one that fits."""
import json
import re

from product import ProductTest

GIVEN = """job: dilute
targets: [{name: t, concentration: 13/32}]
graph:
  mixers: {a: [stock, buffer], b: [a, buffer], c: [b, stock], d: [c, stock], e: [d, buffer]}
  targets: {t: e}
"""


def within(spec, **chip):
    return f"{spec}\ntechnology: {json.dumps({'chip': chip})}\n"


class Design(ProductTest):
    def test_a_given_graph_is_costed_and_never_improved(self):
        answer = self.synth(GIVEN)
        self.assertEqual((answer["status"], answer["algorithm"], answer["waste"]), ("feasible", "given", 5))
        self.assertLess(answer["lower_bound"], answer["components"])
        self.call("verify", "job.netlist.json", "--spec", "job.yaml")
        results = {result["algorithm"]: result for result in self.answer("compare", "job.yaml", "--effort", "fast")["results"]}
        self.assertEqual((results["given"]["waste"], results["auto"]["waste"]), (5, 3))
        self.assertEqual(self.synth(GIVEN, "--algorithm", "remia", exit=2)["errors"][0]["line"], 4)

    def test_a_given_graph_that_misses_its_target_is_invalid(self):
        self.write("job.yaml", GIVEN.replace("13/32", "11/32"))
        for command in ("synth", "check"):
            answer = self.answer(command, "job.yaml", exit=1)
            self.assertEqual((answer["status"], answer["faults"][0]["id"], answer["faults"][0]["line"]), ("invalid", "e", 5))
        self.assertRegex(self.call("synth", "job.yaml", exit=1).stdout, r"job.yaml:5:\d+: e holds .*target t asks")
        self.assertEqual(self.answer("compare", "job.yaml", "--effort", "fast")["results"][-1]["status"], "invalid")

    def test_a_chip_is_held_to_the_order_of_its_steps(self):
        steps = "job: blend\ntargets: [{name: s1, parts: {bsa: 1, pbs: 1}, droplets: 0}, {name: t, parts: {s1: 1, dye: 1}}]\n"
        for device in ("", "board: opendrop\n"):
            self.assertEqual(self.synth(steps + device)["mixers"], 2)
            self.call("verify", "job.netlist.json", "--spec", "job.yaml")
        self.synth("job: blend\ntargets: [{name: t, parts: {bsa: 1, pbs: 1, dye: 2}}]\n"
                   "graph: {mixers: {x: [bsa, dye], y: [pbs, dye], z: [x, y]}, targets: {t: z}}")
        refusal = self.call("verify", "job.netlist.json", "--spec", self.write("steps.yaml", steps), exit=1)
        self.assertRegex(refusal.stdout + refusal.stderr, r"finished\s+droplet\s+of\s+s1")

    def test_check_refuses_what_synth_does_and_the_size_that_they_name_is_accepted(self):
        spec = "job: dilute\ntargets: [0.3, 0.7, 0.11]\ntolerance: 1%"
        for limit in ({"max_width": 5000}, {"max_width": 20000, "max_height": 20000}):
            with self.subTest(limit):
                (error,) = self.synth(within(spec, **limit), exit=2)["errors"]
                self.assertEqual(error["line"], 4)
                self.assertEqual(self.answer("check", "job.yaml", "--effort", "fast", exit=2)["errors"], [error])
                width, height = map(int, re.search(r"needs (\d+) x (\d+) um", error["message"]).groups())
                self.synth(within(spec, max_width=width, max_height=height))
                self.call("check", "job.yaml", "--effort", "fast")

    def test_a_shallower_graph_is_taken_if_the_smallest_does_not_fit(self):
        spec = f"job: dilute\ntargets: {[k / 16 for k in range(1, 16)]}"
        # Depth is what makes a chip high, and the smallest graph has over twice the least.
        width, height = self.netlist(spec)["chip"]["size"]
        smallest, fitted = self.synth(spec), self.synth(within(spec, max_width=width * 11 // 10, max_height=height * 3 // 4))
        self.assertLess(fitted["depth"], smallest["depth"])
        self.assertIn("did not fit", fitted["remarks"][0])
        self.assertEqual(fitted["lower_bound"], smallest["lower_bound"])
        self.assertEqual(fitted["status"], "feasible")
        self.call("verify", "job.netlist.json", "--spec", "job.yaml")
