"""Holds the JSON Schemas to the readers."""
import copy
import json
import re

import yaml
from jsonschema import Draft202012Validator
from product import ROOT, ProductTest

SPEC, NETLIST = (json.loads((ROOT / f"docs/schema/{name}.schema.json").read_text()) for name in ("spec", "netlist"))
UNKNOWN = {"zzzzzz": 1}


def keys_in(value):
    """Every key but the names of fluids and ports."""
    if isinstance(value, dict):
        return {key for name, inner in value.items() for key in {name, *([] if name in ("shares", "ports", "requested", "low", "high", "units") else keys_in(inner))}}
    return {key for inner in value for key in keys_in(inner)} if isinstance(value, list) else set()


class Schemas(ProductTest):
    def test_each_map_has_the_keys_that_the_reader_knows(self):
        dilute = {"job": "dilute", "targets": [0]}
        specs = {job: {"job": job, **UNKNOWN} for job in ("mix", "dilute", "blend", "reach")} | {
            "limits": {**dilute, "limits": UNKNOWN}, "stock": {**dilute, "stock": UNKNOWN}, "buffer": {**dilute, "buffer": UNKNOWN},
            "tolerance_map": {**dilute, "tolerance": UNKNOWN}, "table": {**dilute, "targets": {"file": "x", **UNKNOWN}},
            "series": {**dilute, "targets": [{"series": UNKNOWN}]}, "dilute_target": {**dilute, "targets": [UNKNOWN]},
            "blend_target": {"job": "blend", "targets": [UNKNOWN]}, "input": {"job": "mix", "inputs": [UNKNOWN]},
            "reach_target": {"job": "reach", "inputs": [0], "targets": [UNKNOWN]},
            "board": {**dilute, "board": UNKNOWN}, "graph": {**dilute, "graph": UNKNOWN}, "technology": {**dilute, "technology": UNKNOWN}} | {
            section: {**dilute, "technology": {section: UNKNOWN}} for section in SPEC["$defs"]["technology"]["properties"] if section not in ("version", "preset")}
        for name, spec in specs.items():
            with self.subTest(name):
                messages = [error["message"] for error in self.answer("check", self.write("job.yaml", spec), exit=2)["errors"]]
                (known,) = re.findall(r"no key 'zzzzzz'; use (.*)", "\n".join(messages))
                self.assertEqual(set(re.split(", | or ", known)), set(SPEC["$defs"][name]["properties"]))
                self.assertFalse(Draft202012Validator(SPEC).is_valid(spec))

    def test_sound_specs_pass(self):
        cases = [case for name in ("lab.txt", "reach.txt", "recipes.txt", "graphs.txt") for case in re.split(r"(?m)^=== .*\n", (ROOT / "tests/data" / name).read_text(encoding="utf-8"))[1:]]
        for text in cases + [path.read_text(encoding="utf-8") for path in (ROOT / "configs").glob("*.yaml")]:
            self.assertEqual(list(Draft202012Validator(SPEC).iter_errors(yaml.safe_load(text.partition("\n--- ")[0]))), [], text)

    def test_the_schema_describes_every_key_that_is_written(self):
        described = {key for part in [NETLIST, *NETLIST["$defs"].values()] for key in keys_in(part["properties"] if "properties" in part else {})}
        self.write("t.csv", "Conc,Replicates,Tolerance\n0.5,2,0\n")
        specs = ("job: dilute\ntargets: [0.3, {file: t.csv}]", "job: dilute\ntargets: [0.5]\nboard: opendrop", "job: blend\nstocks: [{name: a, concentration: 4 mM, cost: 2}]\ntargets: [{concentrations: {a: 1000 uM}}]")
        saved = [json.loads(self.call("export", ROOT / f"tests/data/netlists/{name}.netlist.json", "-o", "-").stdout) for name in ("tiny-routed", "old-blend")]
        for netlist in [*map(self.netlist, specs), *saved]:
            self.assertEqual(list(Draft202012Validator(NETLIST).iter_errors(netlist)), [])
            self.assertEqual(keys_in(netlist) - described, set())

    def test_a_key_is_required_by_the_schema_just_if_the_reader_needs_it(self):
        netlist = self.netlist("job: dilute\ntargets: [1/2]")
        maps = [(), ("chip",), ("timing",), ("summary",), ("channels", 0), *(("components", i) for i in range(1, 5))]
        for path in maps:
            def inner(value):
                for step in path:
                    value = value[step]
                return value
            for key in inner(netlist):
                damaged = copy.deepcopy(netlist)
                del inner(damaged)[key]
                refused = self.call("verify", self.write("damaged.json", damaged), exit=None).returncode == 2
                self.assertEqual(refused, not Draft202012Validator(NETLIST).is_valid(damaged), (path, key))
