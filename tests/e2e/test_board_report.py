"""The report of a run on a board, in a browser."""
import json
import re

from browser import Browser
from product import ProductTest

NAMES = ["a long name that ends in one", "a long name that ends in <two>"]
JOB = {"name": "job", "job": "dilute", "targets": [{"name": name, "concentration": value} for name, value in zip(NAMES, ["1/3", "1/100"])], "tolerance": "5%", "ideal": True}
BOARD = {"preset": "opendrop", "reservoir_droplets": 1, "frame_ms": 250}
DRAWN = "[...document.querySelectorAll('.moving rect')].map((rect) => [rect.x.baseVal.value + rect.width.baseVal.value / 2, rect.y.baseVal.value + rect.height.baseVal.value / 2].map((at) => Math.round(at) + 0))"


class BoardReport(ProductTest):
    def open(self, board=BOARD, **window):
        self.files = [file for file in self.synth(JOB | {"board": board}, "--format", "frames,opendrop,html")["files"] if ".opendrop." in file]
        self.run_file = json.loads(self.read("job.frames.json"))
        self.browser = Browser()
        self.addCleanup(self.browser.close)
        self.addCleanup(lambda: self.assertEqual(self.browser.errors(), []))
        self.browser.open(self.folder / "job.html", **window)
        return self.browser

    def texts(self, selector):
        return self.browser.value(f"[...document.querySelectorAll({json.dumps(selector)})].map((each) => each.textContent)")

    def step(self):
        return self.browser.value("+document.querySelector('.player input').value")

    def test_the_checklist_goes_by_the_files(self):
        browser = self.open()
        steps = " ".join(self.texts(".steps li"))
        self.assertEqual(re.findall(r"load (\S+json)", steps), self.files)
        self.assertEqual(steps.count("Switch 'life' off, press 'clear all'"), len(self.files) - 1)
        lengths = [len(json.loads(self.read(file))) for file in self.files]
        self.assertEqual(re.findall(r"reaches (\d+).*?until frame (\d+)", steps), [(str(length - 10), str(length)) for length in lengths])
        self.assertIn(f"{len(self.files)} halts", self.texts(".answer h2")[1])
        self.assertEqual(re.findall(r"(?i).{20}\b(?:chip|cycle|channel).{20}", browser.value("document.body.innerText")), [])
        browser.click(f".steps input[data-frame='{lengths[0] - 10}']")
        self.assertIn(f"frame {lengths[0] - 10} of file 01", self.texts(".player output")[0])

    def test_it_plays_the_run_and_says_what_each_droplet_holds(self):
        browser = self.open()
        frames = self.run_file["frames"]
        self.assertEqual((self.step(), len(self.texts(".parked circle"))), (len(frames), len(frames[-1]["on"])))
        browser.click(".stage .reservoir rect")
        browser.press("Home", "PageUp", "PageUp", "PageUp", "ArrowRight", "ArrowRight", "ArrowLeft")
        self.assertEqual((self.step(), sorted(browser.value(DRAWN))), (31, sorted(frames[30]["on"])))
        self.assertEqual(sorted(json.loads(text.split("] ")[0] + "]") for text in self.texts(".contents li")), sorted(frames[30]["on"]))
        self.assertIn("0.5", [text.split("] ")[1] for text in self.texts(".contents li")])
        browser.press("Home", " ")
        while self.texts(".player .play") == ["Pause"]:
            pass
        self.assertEqual(self.step(), next(number for number, frame in enumerate(frames, 1) if "refill" in frame or "empty" in frame))
        self.assertIn("reservoir", self.texts(".player output")[0])

    def test_targets_are_numbered_and_can_be_selected_and_zoomed(self):
        browser = self.open()
        self.assertEqual(self.texts(".parked text"), ["1", "2"])
        browser.click(".parked [data-part]:last-child circle")
        self.assertEqual(self.texts("#targets tr.chosen td:first-child"), ["2. " + NAMES[1]])
        before = browser.box(".parked circle")["width"]
        browser.click(".stage [aria-label='Zoom in']")
        self.assertAlmostEqual(browser.box(".parked circle")["width"], 2 * before, delta=1)
        browser.click(".graph .mixer rect")
        self.assertIn("Fed by", self.texts(".selection output")[0])

    def test_it_says_what_share_of_each_fluid_ends_in_targets(self):
        self.synth({"name": "job", "job": "dilute", "targets": ["1/4"], "board": "opendrop"}, "--format", "html")
        cells = re.findall(r"[\d.]+ µL(?: \([\d.]+%\))?", self.read("job.html").split('id="fluids"')[1].split("</table>")[0])
        self.assertEqual(cells, ["2 µL", "0.5 µL (25%)", "4 µL", "1.5 µL (37.5%)"])

    def test_a_phone_shows_every_row(self):
        browser = self.open(BOARD | {"collect": "reservoir"}, width=390, height=800, touch=True)
        self.assertEqual(browser.value("document.documentElement.scrollWidth"), 390)
        self.assertEqual(browser.value("[...document.querySelectorAll('.scroll')].filter((box) => box.scrollHeight > box.clientHeight).length"), 0)
        self.assertEqual({text.split("well ")[1] for text in self.texts(".steps li") if "new tip" in text}, {name + "." for name in NAMES})
        browser.click("#targets tbody tr")
        self.assertEqual(len(self.texts(".stage .marker")), 1)
