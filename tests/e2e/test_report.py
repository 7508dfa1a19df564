"""The report in a real browser, used as a person would use it."""
import re
import subprocess

from browser import CTRL, Browser
from product import ProductTest

LONG = "a name that goes on for so long that only its very end tells it from the next: "
CURVE = {"name": "curve", "job": "dilute", "stock": "2 mg/mL", "unit": "ug/mL", "tolerance": "5%", "volume": "25 uL", "targets": [1500, 1000, 500, 0]}
PLATE = {"name": "plate", "job": "dilute", "targets": [f"{k}/64" for k in range(1, 61)]}
BLEND = {"name": "blend", "job": "blend", "buffer": "water", "tolerance": "10%",
         "stocks": [{"name": "drug", "concentration": "0.001 mM"}, {"name": LONG + "salt", "concentration": "10X"}],
         "targets": [{"name": LONG + end, "concentrations": {"drug": dose, LONG + "salt": "1X"}} for end, dose in (("A", "50 nM"), ("B", "250 nM"))]}

CELLS = "[...document.querySelectorAll('#%s tbody tr')].filter((row) => row.offsetParent).map((row) => [...row.cells].map((cell) => cell.textContent))"
PARTS = "[...document.querySelectorAll('%s')].map((part) => +part.dataset.part)"
VIEW = "document.querySelector('.chip').getAttribute('viewBox').split(' ').map(Number)"
# What reaches past the window's side, or past that of the box that scrolls it.
CUT_OFF = """[...document.querySelectorAll('td, th, td *, h1, h2, p, li, figure, button, input, dd')].filter((element) => {
  const box = element.getBoundingClientRect();
  const limit = element.closest('.scroll')?.getBoundingClientRect().right ?? document.documentElement.clientWidth;
  return box.width > 0 && (box.left < 0 || box.right > limit + 1);
}).map((element) => element.outerHTML.slice(0, 80))"""


class Report(ProductTest):
    @classmethod
    def setUpClass(cls):
        cls.browser = Browser()
        cls.addClassCleanup(cls.browser.close)

    def tearDown(self):
        self.assertEqual(self.browser.errors(), [])

    def open(self, spec, *arguments, **window):
        self.chip = self.netlist(spec, "--format", "netlist,html", *arguments)
        self.index = {part["id"]: i for i, part in enumerate(self.chip["components"])}
        self.browser.open(self.folder / f"{spec['name']}.html", **window)

    def open_plate(self):
        self.open(PLATE, "--algorithm", "min-mix")

    def outlet_of(self, target):
        return next(part["id"] for part in self.chip["components"] if part.get("target") == target)

    def rows(self, table):
        return self.browser.value(CELLS % table)

    def upstream_of(self, id):
        sources = [channel["from"][0] for channel in self.chip["channels"] if channel["to"][0] == id]
        return {self.index[id]}.union(*map(self.upstream_of, sources))

    def assert_in_view(self, selector, frame):
        box, around = self.browser.box(selector), self.browser.box(frame)
        self.assertGreaterEqual(box["top"], max(around["top"], 0) - 1)
        self.assertLessEqual(box["bottom"], min(around["bottom"], self.browser.value("innerHeight")) + 1)
        self.assertTrue(around["left"] - 1 <= box["left"] < box["right"] <= around["right"] + 1)

    def test_it_opens_with_answers_and_says_what_to_load(self):
        self.open(CURVE | {"technology": {"chip": {"substrate": "double-slide"}}}, "--route")
        answers = self.browser.value("[...document.querySelectorAll('.answer h2')].map((heading) => heading.textContent)")
        self.assertEqual(answers[:2], ["Every target holds its tolerance, under uneven splits and in simulation", "The chip fits on a 75 × 50 mm double slide"])
        minutes, seconds = re.fullmatch(r"The run takes (\d+) min(?: (\d+) s)?", answers[2]).groups("0")
        self.assertAlmostEqual(60 * int(minutes) + int(seconds), self.chip["summary"]["run_ms"] / 1000 + 249 * 0.4, delta=0.51)
        inlets = {row[0]: row for row in self.rows("inlets")}
        for part in (part for part in self.chip["components"] if part["kind"] == "dispenser"):
            _, fluid, load, rate, pressure, release = inlets.pop(part["id"])
            self.assertEqual((fluid, load, rate), (part["fluid"], "25 µL", "60 µL/min"))
            # Droplets are a quarter of the flow, and each adds three of its lengths.
            self.assertAlmostEqual(float(pressure.removesuffix(" mbar")) * 100, 1.75 * part["pressure_pa"], delta=0.03 * part["pressure_pa"] + 100)
            self.assertEqual(float(release.removesuffix(" ms")), part["release_ms"])
        self.assertEqual(inlets, {})
        self.assertEqual(len(self.rows("fragility")), 6)
        self.assertEqual([row[0] for row in self.rows("simulation")], [target["name"] for target in self.chip["targets"]])
        self.assertEqual(self.browser.value("[...document.querySelectorAll('dd.note')].filter((note) => !note.textContent).length"), 0)
        self.assertEqual(self.browser.value("performance.getEntriesByType('resource').length"), 0)

    def test_it_says_when_a_target_can_fail(self):
        self.open(CURVE | {"tolerance": "0.1%", "targets": [125]})
        self.assertEqual(self.browser.value("document.querySelector('.answer.bad h2').textContent"), "The target can leave its tolerance")

    def test_a_blend_keeps_its_units_and_whole_names(self):
        self.open(BLEND)
        self.assertEqual([(row[0], row[4]) for row in self.rows("targets") if row[3] == "drug"], [(LONG + "A", "50 nM"), (LONG + "B", "250 nM")])
        self.assertTrue(all(row[2].endswith(" nM") for row in self.rows("splits") if row[1] == "drug"))
        labels = self.browser.value("[...document.querySelectorAll('.chip .reservoir ~ .label')].map((label) => label.textContent)")
        self.assertEqual(sorted(label[-1] for label in labels), ["A", "B"])

    def test_droplets_of_one_target_that_differ_are_shown_apart(self):
        graph = {"mixers": {"half": ["stock", "buffer"], "more": ["half", "stock"]}, "targets": {"t1": ["half", "more"]}}
        self.open({"name": "apart", "job": "dilute", "tolerance": "30%", "targets": [{"concentration": 0.6, "droplets": 2}], "graph": graph})
        self.assertEqual([row[4] for row in self.rows("targets") if row[0] == "t1"], ["0.5", "0.75"])

    def test_a_selection_is_marked_and_brought_into_view(self):
        self.open_plate()
        outlet = self.outlet_of("t57")
        self.browser.click("#targets input")
        self.browser.press(*"t57")
        self.assertEqual([row[:2] for row in self.rows("targets")], [["t57", outlet]])
        self.browser.click("#targets tr[data-parts]:not(.filtered)")
        for picture in (".chip", ".graph"):
            self.assertEqual(set(self.browser.value(PARTS % f"{picture} [data-part].feeds")), self.upstream_of(outlet))
        self.assert_in_view(".chip .marker", ".chip")
        self.assertGreaterEqual(self.browser.box(".chip .chosen circle")["width"], 15)
        self.assertIn("t57", self.browser.value("document.querySelector('.chip .chosen .label').textContent"))
        self.browser.press("Escape")
        self.assertEqual(self.browser.value("document.querySelectorAll('.feeds, .chosen, .marker').length"), 0)

        self.browser.open(self.folder / "plate.html")
        self.browser.click(f".chip [data-part='{self.index[self.outlet_of('t50')]}'] circle")
        self.assertEqual(self.browser.value("document.querySelector('#targets tr.chosen td').textContent"), "t50")
        self.assert_in_view("#targets tr.chosen", "#targets .scroll")
        self.assert_in_view(".chip .marker", ".chip")

    def test_the_keyboard_zooms_pans_and_selects(self):
        self.open(CURVE)
        whole = self.browser.value(VIEW)
        self.browser.press("Tab", "+", "+")
        closer = self.browser.value(VIEW)
        self.assertAlmostEqual(closer[2], whole[2] / 2.25, delta=1)
        self.browser.press("ArrowDown")
        self.assertGreater(self.browser.value(VIEW)[1], closer[1])
        self.browser.press("n", "n", "n", "p")
        self.assertEqual(self.browser.value(PARTS % ".chip .chosen"), [1])
        self.assert_in_view(".chip .marker", ".chip")
        self.browser.press("Escape", "Enter")
        self.assertEqual(len(self.browser.value(PARTS % ".chip .chosen")), 1)
        self.browser.press("0")
        self.assertEqual(self.browser.value(VIEW), whole)
        self.browser.press("Tab", "Tab", "Tab", "ArrowDown", "Enter")
        self.assertEqual(self.browser.value(PARTS % ".chip .chosen"), [self.index[self.outlet_of("t2")]])

    def test_zoom_follows_the_wheel_and_has_limits(self):
        self.open(CURVE)
        whole = self.browser.value(VIEW)[2]

        def zoom_after(*turns):
            for pixels in turns:
                self.browser.wheel(".chip", pixels, CTRL)
                zoom = whole / self.browser.value(VIEW)[2]
            return zoom
        self.assertAlmostEqual(zoom_after(-10), 2**0.05, places=2)
        self.assertAlmostEqual(zoom_after(-100), 2**0.55, places=2)
        self.assertEqual(zoom_after(-400, -400, -400), zoom_after(-400))
        self.assertEqual(zoom_after(400, 400, 400), 1)

    def test_a_finger_scrolls_the_page_and_two_zoom(self):
        self.open(CURVE, width=400, height=800, touch=True)
        whole, (x, y) = self.browser.value(VIEW)[2], self.browser.middle(".chip").values()
        self.browser.touch([[(x - apart, y), (x + apart, y)] for apart in range(30, 61, 10)])
        self.assertAlmostEqual(whole / self.browser.value(VIEW)[2], 2, delta=0.1)
        before = self.browser.value("scrollY")
        self.browser.touch([[(x, y - way)] for way in range(0, 121, 20)])
        self.assertGreater(self.browser.value("scrollY"), before + 50)

    def test_nothing_is_cut_off_in_a_narrow_window(self):
        self.open(BLEND, "--route")
        for width in (320, 400, 640, 1200):
            self.browser.open(self.folder / "blend.html", width=width, height=800)
            self.assertEqual(self.browser.value(CUT_OFF), [], width)
            self.assertLessEqual(self.browser.value("document.documentElement.scrollWidth"), width)
        self.browser.open(self.folder / "blend.html", width=400, height=800)
        self.assertEqual(self.browser.value("getComputedStyle(document.querySelector('#targets td:nth-child(2)'), '::before').content"), '"Outlet"')
        self.browser.click("#inlets tr[data-parts]")
        self.assert_in_view(".chip .marker", ".chip")
        self.assertGreaterEqual(self.browser.box("#inlets tr.chosen")["top"], self.browser.box(".chip")["bottom"])

    def printed_pages(self):
        text = subprocess.run(["pdftotext", "-layout", "-", "-"], input=self.browser.pdf(), capture_output=True, check=True).stdout
        return text.decode().split("\f")

    def test_print_has_every_row_under_its_headings(self):
        self.open_plate()
        self.browser.click("#targets input")
        self.browser.press(*"t57")
        pages = [page for page in self.printed_pages() if re.search(r"^ *t\d+ +r\d+ .*exact", page, re.M)]
        self.assertGreater(len(pages), 1)
        for page in pages:
            self.assertRegex(page, r"Target +Outlet +Volume +Asked +Made +Error +Tolerance +At worst")
        self.assertEqual(len(re.findall(r"^ *t\d+ +r\d+ .*exact.*%$", "\n".join(pages), re.M)), 60)

    def test_print_has_the_notices_and_whole_pictures(self):
        self.open({key: value for key, value in CURVE.items() if key != "tolerance"} | {"targets": [1500, 1000, 700, 0], "split_error": "0.1%"})
        self.browser.press("Tab", *"+++++")
        zoomed, pages = self.browser.value(VIEW), self.printed_pages()
        self.assertIn("".join(self.chip["summary"]["notices"][0].split()), "".join(pages[0].split()))
        for heading, kind in (("The chip\n", "reservoir"), ("The mixing graph\n", "mixer")):
            (page,) = (page for page in pages if heading in page)
            ids = {part["id"] for part in self.chip["components"] if part["kind"] == kind}
            self.assertLessEqual(ids, set(re.findall(r"[a-z]\d+", page.split(heading)[1].split("What to collect")[0])))
        self.assertEqual(self.browser.value(VIEW), zoomed)
