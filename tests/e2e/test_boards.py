"""Runs on boards: their files, their commands and their player."""
import json
from collections import Counter

from product import ROOT, ProductTest

JOB = {"name": "job", "job": "dilute", "targets": ["1/3", "1/1000"], "tolerance": "5%"}
BOARD = {"preset": "opendrop", "reservoir_droplets": 2, "frame_ms": 250}
# Two paths share channel 1, as a reservoir's two sides do.
DEVICE = "<svg><g>" + "".join(f'<path id="e{n}" data-channels="{n}"/>' for n in range(128)) + '<path id="twin" data-channels="1"/><path id="outline"/></g></svg>'


def dropbot(columns=9, rows=5, pitch=8.0):
    """As MicroDrop saves a device: with a prefix, in a translated layer beside another. A chain of three leaves each corner's neighbour."""
    def path(name, x, y, height=1):
        paths.append(f'<n:path id="{name}" data-channels="{len(paths)}" d="m {x * pitch},{y * pitch} h 3 l .9,-.8 .9,.8 H {x * pitch + 7.8} v {height * pitch - .2} h-7.8z"/>')
    paths = []
    for x in range(columns):
        for y in range(rows):
            path(f"c{x}_{y}", x, y)
    for x in (1, columns - 2):
        for side, tops in (("top", (-1, -2, -6)), ("bottom", (rows, rows + 1, rows + 2))):
            for pad, y in zip(("gate", "neck", "body"), tops):
                path(f"{pad}_{side}{x}", x, y, 4 if pad == "body" else 1)
    return ('<n:svg xmlns:n="http://www.w3.org/2000/svg" xmlns:i="http://www.inkscape.org/namespaces/inkscape"><n:g i:label="ROI"><n:path id="roi" data-channels="0" d="M0 0H9V9Z"/></n:g>'
            f'<n:g i:label="Device" transform="translate(-419.7, 1e2) scale(.25)">{"".join(paths)}</n:g></n:svg>')


class Boards(ProductTest):
    def frames(self, name="job.frames.json"):
        return json.loads(self.read(name))

    def test_the_answer_has_the_run_and_nothing_of_a_channel_chip(self):
        answer = self.synth(JOB | {"board": BOARD, "volume": "5 uL"})
        frames = self.frames()["frames"]
        self.assertEqual(answer["files"], ["job.netlist.json", "job.frames.json"])
        self.assertEqual((answer["frames"], answer["seconds"], answer["cycles"], answer["split_error"]), (len(frames), len(frames) / 4, 1, 0.05))
        self.assertEqual(answer["stops"], sum("refill" in frame or "empty" in frame for frame in frames))
        self.assertEqual(answer.keys() & {"chip_um", "pumps", "carrier_ul", "run_ms"}, set())
        self.assertIn("'volume' is not used", answer["notices"][0])
        text = " ".join(self.call("synth", "job.yaml", "--effort", "fast").stdout.split())
        for words in ("'frames/min' is 240", "Pipette 12 µL of stock", "Add 4 µL of buffer", "job.opendrop.01.json", "top left", str(self.frames()["targets"][0]["cell"])):
            self.assertIn(words, text)

    def test_every_job_runs(self):
        for spec in ({"job": "mix", "inputs": [0, 0, 1, 3]}, {"job": "reach", "inputs": [0, 0, 1, 1], "targets": ["1/4", "3/4"]},
                     {"job": "blend", "targets": [{"parts": {"a": 1, "b": 2, "c": 5}}]}, (ROOT / "configs/own-graph.yaml").read_text()):
            answer = self.synth(spec, "--board", "opendrop")
            self.assertEqual(self.answer("verify", *answer["files"], "--spec", "job.yaml")["status"], "valid")
            self.assertEqual(self.answer("check", "job.yaml", "--board", "opendrop", "--effort", "fast")["status"], "feasible")

    def test_export_gives_the_same_files_and_takes_another_board(self):
        self.write("device.svg", DEVICE)
        files = self.synth(JOB | {"board": BOARD | {"device": "device.svg"}}, "--format", "all", "-o", "a")["files"]
        (self.folder / "device.svg").unlink()
        self.assertEqual(self.answer("export", "a/job.netlist.json", "--format", "all", "-o", "b")["files"], [file.replace("a/", "b/") for file in files])
        for file in files:
            self.assertEqual(self.read(file), self.read(file.replace("a/", "b/")), file)
        self.call("export", "a/job.netlist.json", "--board", self.write("board.yaml", "{size: [9, 9], reservoirs: [[0, 0], [4, 8], [8, 0]]}"))
        self.assertEqual(self.frames()["board"]["size"], [9, 9])

    def test_opendrop_and_microdrop_play_the_frames(self):
        self.write("device.svg", DEVICE)
        files = [file for file in self.synth(JOB | {"board": BOARD | {"device": "device.svg"}}, "--format", "all")["files"] if ".opendrop." in file]
        frames, played, ends = self.frames()["frames"], [], []
        for file in map(self.frames, files):
            self.assertLessEqual(len(file), 200)
            channels = [{8 * x + y for y in range(8) for x, bit in enumerate(frame[f"y{y}"]) if bit == "1"} for frame in file]
            self.assertEqual(channels[-11:], channels[-1:] * 11)
            played = played[:-1] + channels[:-10]
            ends.append(len(played))
        stops = [number for number, frame in enumerate(frames, 1) if "refill" in frame or "empty" in frame]
        self.assertTrue(stops and set(stops) <= set(ends))
        self.assertEqual([{c for c in on if 8 <= c < 120} for on in played], [{8 * (x + 1) + y for x, y in frame["on"]} for frame in frames])
        rows = self.frames("job.microdrop.json")["rows"]
        self.assertEqual([set(row[5]) for row in rows], [{f"e{c}" for c in on} | ({"twin"} if 1 in on else set()) for on in played])
        self.assertEqual([number for number, row in enumerate(rows) if row[6]], stops)

        # A shorter run leaves none of the longer one's files to be played after it.
        answer = self.synth(JOB | {"targets": ["1/2"], "board": "opendrop"}, "--format", "opendrop")
        self.assertEqual(sorted(path.name for path in self.folder.glob("*.opendrop.*.json")), files[:1])
        self.assertEqual([file for file in answer["backups"] if ".opendrop." in file], [file + ".bak" for file in files[1:]])

    def test_verify_replays_the_frames(self):
        self.synth(JOB, "--board", "opendrop")
        self.call("verify", "job.frames.json")
        run = self.frames()
        run["frames"][40]["on"].pop()
        (fault,) = self.answer("verify", "job.netlist.json", self.write("bad.frames.json", run), exit=1)["faults"]
        self.assertEqual(fault["id"], "frame 41")
        self.assertIn("version", self.answer("verify", "job.netlist.json", self.write("new.frames.json", run | {"version": 2}), exit=2)["reason"])

    def test_refusals_name_their_cause_and_write_nothing(self):
        self.write("bad.svg", "<svg><path")
        self.write("plain.svg", "<svg/>")
        self.write("row.svg", dropbot(rows=1))
        self.write("dropbot.svg", dropbot())
        array = {"size": [9, 9], "reservoirs": [[0, 0], [0, 8]]}
        for board, arguments, cause in (("opendrip", [], "opendrop"), (array | {"size": [65, 9]}, [], "64"), (array | {"reservoirs": [[4, 4]]}, [], "edge"),
                                        (array | {"reservoirs": [[0, 0], [0, 2]]}, [], "overlap"), (array | {"broken": [[9, 0]]}, [], "off the array"),
                                        (array | {"reservoirs": [[0, 0]]}, [], "too few reservoirs"), (BOARD | array, [], "preset"),
                                        (BOARD | {"device": "bad.svg"}, [], "not an SVG"), (BOARD | {"device": "plain.svg"}, [], "data-channels"),
                                        (array, ["--format", "opendrop"], "preset"), (BOARD, ["--format", "microdrop"], "device"),
                                        (BOARD | {"frame_ms": 450}, ["--format", "opendrop"], "frames a minute"), (BOARD | {"reservoir_ul": 3}, [], "cannot hold"),
                                        ({"device": "row.svg"}, [], "has no array"), ({"device": "dropbot.svg", "size": [9, 6]}, [], "[9, 5]"),
                                        ({"device": "dropbot.svg", "reservoirs": [[0, 0]]}, [], "[7, 4]"),
                                        (array | {"broken": [[x, 4] for x in range(9)]}, [], "cut the board apart"),
                                        (BOARD, ["--route"], "no channels"), (BOARD, ["--format", "gds"], "channels")):
            self.assertIn(cause, self.synth(JOB | {"board": board}, "-o", "out", *arguments, exit=2)["reason"])
        self.assertIn("--board", self.synth(JOB, "-o", "out", "--format", "frames", exit=2)["reason"])
        self.assertFalse((self.folder / "out").exists())

    def test_a_saved_run_keeps_its_moves_and_verify_finds_its_residue(self):
        saved = ROOT / "tests/data/netlists"
        self.assertGreater(self.answer("verify", saved / "1.2-board.frames.json")["carry_over_shift"], 0)
        self.call("export", saved / "1.2-board.netlist.json", "--format", "frames")
        self.assertEqual(self.frames("1.2-board.frames.json")["board"]["mix_moves"], 16)

    def test_collected_wells_have_their_volume(self):
        spec = {"name": "job", "job": "dilute", "targets": ["1/2", {"concentration": "1/4", "replicates": 2}, 0], "volume": "7 uL",
                "board": {"preset": "opendrop", "collect": "reservoir", "droplet_ul": "2500 nL", "reservoir_ul": 10}}
        answer, run = self.synth(spec), self.frames()
        self.assertEqual((run["targets"], run["board"]["reservoir_droplets"]), ([], 4))
        self.assertEqual(answer["loads_ul"], [fluid and 10 for fluid in run["holds"]])
        wells, held = Counter(), Counter()
        for frame in run["frames"]:
            held.update(frame.get("dispose", []))
            for pickup in frame.get("collect", []):
                wells[pickup["name"], pickup.get("replicate")] += held.pop(pickup["reservoir"])
        self.assertEqual(list(wells.items())[0], (("t3", None), 3))
        self.assertEqual(wells, {("t1", None): 3, ("t2", 1): 3, ("t2", 2): 3, ("t3", None): 3})
        self.assertEqual(self.answer("verify", "job.frames.json", "--spec", "job.yaml")["carry_over_shift"], answer["carry_over_shift"])

    def test_a_board_from_its_drawing(self):
        self.write("device.svg", dropbot())
        self.synth(JOB | {"targets": ["1/4"], "board": {"device": "device.svg"}}, "--format", "netlist,frames,microdrop")
        run, protocol = self.frames(), self.read("job.microdrop.json")
        self.assertEqual((run["board"]["size"], run["board"]["reservoirs"]), ([9, 5], [[1, 0], [1, 4], [7, 0], [7, 4]]))
        steps = [set(row[5]) for row in json.loads(protocol)["rows"]]
        self.assertEqual([{id for id in step if id[0] == "c"} for step in steps], [{f"c{x}_{y}" for x, y in frame["on"]} for frame in run["frames"]])
        start, r = next((number, frame["dispense"][0]) for number, frame in enumerate(run["frames"]) if "dispense" in frame)
        chain = ["_top1", "_bottom1", "_top7", "_bottom7"][r]
        self.assertEqual(["".join(sorted(id[0] for id in step if id.endswith(chain))) for step in steps[start:start + 6]], ["b", "bn", "gn", "g", "bn", "b"])
        self.assertEqual(self.call("export", "job.netlist.json", "--format", "microdrop", "-o", "-").stdout, protocol)

    def test_equal_and_optional_inputs_take_no_reservoir_of_their_own(self):
        self.assertIn("the pooled", " ".join(self.synth({"job": "mix", "inputs": [0, 0, 0, 0, 1, 1, 1, 5], "board": "opendrop"})["steps"]))
        self.call("verify", "job.frames.json", "--spec", "job.yaml")
        points = ["1/2", "1/4", "3/4", "1/8", "7/8"]
        self.synth({"job": "reach", "inputs": [{"concentration": end, "droplets": 9} for end in (0, 1)] + points, "targets": points, "board": "opendrop"})
        self.call("verify", "job.frames.json", "--spec", "job.yaml")

    def test_a_search_that_is_stopped_refuses_nothing(self):
        spec = {"job": "dilute", "targets": [{"series": {"from": "1/29", "step": "1/29", "count": 28}}], "tolerance": "5%", "board": "opendrop"}
        self.assertEqual(self.synth(spec, "--time-limit", "0", exit=3)["status"], "undecided")
