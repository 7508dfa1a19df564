"""Files that users saved with each release still open, whole."""
import json

from product import ROOT, ProductTest

SAVED = ROOT / "tests/data/netlists"


def values_in(item, path=()):
    if not isinstance(item, (dict, list)):
        return {path: item}
    pairs = item.items() if isinstance(item, dict) else enumerate(item)
    return {place: value for key, inner in pairs for place, value in values_in(inner, (*path, key)).items()}


class Releases(ProductTest):
    def test_every_saved_netlist_and_run_is_valid(self):
        files = sorted(SAVED.glob("*.json"))
        self.assertGreater(len(files), 10)
        for file in files:
            with self.subTest(file.name):
                self.assertEqual(self.answer("verify", file)["status"], "valid")

    def test_netlists_of_release_1_3_keep_their_specs_and_lose_no_value(self):
        for name in ("1.3-steps", "1.3-cells", "1.3-board"):
            with self.subTest(name):
                netlist = SAVED / f"{name}.netlist.json"
                self.assertEqual(self.answer("verify", netlist, "--spec", SAVED / f"{name}.yaml")["faults"], [])
                written = values_in(json.loads(self.call("export", netlist, "--format", "netlist", "-o", "-").stdout))
                saved = values_in(json.loads(netlist.read_text(encoding="utf-8")))
                self.assertEqual({place: written.get(place, "lost") for place in saved}, saved)
