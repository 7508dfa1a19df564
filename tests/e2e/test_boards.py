"""Runs on boards: their files, their commands and their player."""
import json

from browser import Browser
from product import ROOT, ProductTest

JOB = {"name": "job", "job": "dilute", "targets": ["1/3", "1/1000"], "tolerance": "5%"}
BOARD = {"preset": "opendrop", "reservoir_droplets": 2, "frame_ms": 250}
# Two paths share channel 1, as a reservoir's two sides do.
DEVICE = "<svg><g>" + "".join(f'<path id="e{n}" data-channels="{n}"/>' for n in range(128)) + '<path id="twin" data-channels="1"/><path id="outline"/></g></svg>'
DRAWN = "[...document.querySelectorAll('.moving rect')].map((rect) => [rect.x.baseVal.value + rect.width.baseVal.value / 2, rect.y.baseVal.value + rect.height.baseVal.value / 2].map((at) => Math.round(at) + 0))"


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
        text = self.call("synth", "job.yaml", "--effort", "fast").stdout
        for words in ("250 ms a frame", "After frame", "top left", str(self.frames()["targets"][0]["cell"])):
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
        array = {"size": [9, 9], "reservoirs": [[0, 0], [0, 8]]}
        for board, arguments, cause in (("opendrip", [], "opendrop"), (array | {"size": [65, 9]}, [], "64"), (array | {"reservoirs": [[4, 4]]}, [], "edge"),
                                        (array | {"reservoirs": [[0, 0], [0, 2]]}, [], "overlap"), (array | {"broken": [[9, 0]]}, [], "off the array"),
                                        (array | {"reservoirs": [[0, 0]]}, [], "too few reservoirs"), (BOARD | array, [], "preset"),
                                        (BOARD | {"device": "bad.svg"}, [], "not an SVG"), (BOARD | {"device": "plain.svg"}, [], "data-channels"),
                                        (array, ["--format", "opendrop"], "preset"), (BOARD, ["--format", "microdrop"], "device"),
                                        (BOARD, ["--route"], "no channels"), (BOARD, ["--format", "gds"], "channels")):
            self.assertIn(cause, self.synth(JOB | {"board": board}, "-o", "out", *arguments, exit=2)["reason"])
        self.assertIn("--board", self.synth(JOB, "-o", "out", "--format", "frames", exit=2)["reason"])
        self.assertFalse((self.folder / "out").exists())

    def test_the_report_plays_the_run(self):
        self.synth(JOB | {"board": BOARD}, "--format", "frames,html")
        frames = self.frames()["frames"]
        browser = Browser()
        self.addCleanup(browser.close)
        browser.open(self.folder / "job.html")

        def step():
            return browser.value("+document.querySelector('.player input').value")

        self.assertEqual((step(), browser.value("document.querySelectorAll('.parked circle').length")), (len(frames), len(frames[-1]["on"])))
        browser.click(".stage")
        browser.press("Home", "PageUp", "PageUp", "ArrowRight", "ArrowRight", "ArrowLeft")
        self.assertEqual((step(), sorted(browser.value(DRAWN))), (21, sorted(frames[20]["on"])))
        browser.click(".player [aria-label='Step on']")
        self.assertEqual(step(), 22)
        browser.click(".player input")
        self.assertAlmostEqual(step(), len(frames) / 2, delta=3)
        self.assertGreater(len(set(browser.value("[...document.querySelectorAll('.moving rect')].map((rect) => rect.getAttribute('fill'))"))), 1)
        browser.press("Home", " ")
        while browser.value("document.querySelector('.player .play').textContent") == "Pause":
            pass
        self.assertEqual(step(), next(number for number, frame in enumerate(frames, 1) if "refill" in frame or "empty" in frame))
        self.assertIn("reservoir", browser.value("document.querySelector('.player output').textContent"))
        self.assertEqual(browser.errors(), [])
