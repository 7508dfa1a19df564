"""The report in a real browser, used as a person would use it."""
import re
import subprocess
import unicodedata

import yaml
from browser import CTRL, Browser
from firefox import Firefox
from product import ROOT, ProductTest, tool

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
BROKEN_WORDS = """[...document.querySelectorAll('td, td *, h2, p')].flatMap((element) => [...element.childNodes]).filter((node) => node.nodeType === 3)
  .flatMap((node) => [...node.data.matchAll(/[\\w.]+/g)].filter((word) => {
    const range = new Range();
    range.setStart(node, word.index);
    range.setEnd(node, word.index + word[0].length);
    return new Set([...range.getClientRects()].filter((box) => box.width > 0).map((box) => box.top)).size > 1;
  }).map((word) => word[0]))"""


class Page(ProductTest):
    driver = Browser

    @classmethod
    def setUpClass(cls):
        cls.browser = cls.driver()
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

    def printed_pages(self):
        text = subprocess.run([tool("pdftotext"), "-layout", "-", "-"], input=self.browser.pdf(), capture_output=True, check=True).stdout
        return unicodedata.normalize("NFKC", text.decode()).split("\f")  # Firefox keeps ligatures.

    def texts(self, selector):
        return self.browser.value(f"[...document.querySelectorAll({selector!r})].map((element) => element.textContent)")


class Report(Page):
    def test_it_opens_with_answers_and_says_what_to_load(self):
        self.open(CURVE | {"technology": {"chip": {"substrate": "double-slide"}}}, "--route")
        answers = self.browser.value("[...document.querySelectorAll('.answer h2')].map((heading) => heading.textContent)")
        self.assertEqual(answers[:2], ["Every well holds its tolerance at every choice of errors, and in simulation", "The chip fits on a 75 × 50 mm double slide"])
        minutes, seconds = re.fullmatch(r"The run takes (\d+) min(?: (\d+) s)?", answers[3]).groups("0")
        self.assertAlmostEqual(60 * int(minutes) + int(seconds), self.chip["summary"]["run_ms"] / 1000 + 249 * self.chip["technology"]["droplet"]["period_ms"] / 1000, delta=0.51)
        inlets = {row[0]: row for row in self.rows("inlets")}
        for part in (part for part in self.chip["components"] if part["kind"] == "dispenser"):
            _, fluid, load, rate, pressure, release = inlets.pop(part["id"])
            self.assertEqual((fluid, load, rate), (part["fluid"], "45 µL", "60 µL/min"))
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
        self.assertIn("Well t1 leaves its tolerance of ±0.1%", self.texts(".answer.bad h2")[0])

    def test_a_blend_keeps_its_units_and_whole_names(self):
        self.open(BLEND)
        self.assertEqual([(row[0], row[4]) for row in self.rows("targets") if row[3] == "drug"], [(LONG + "A", "50 nM"), (LONG + "B", "250 nM")])
        self.assertTrue(all(row[2].endswith(" nM") for row in self.rows("splits") if row[1] == "drug"))
        labels = self.browser.value("[...document.querySelectorAll('.chip .reservoir ~ .label')].map((label) => label.textContent)")
        self.assertEqual(sorted(label[-1] for label in labels), ["A", "B"])

    def test_a_target_that_is_pooled_from_several_outlets_has_one_row(self):
        graph = {"mixers": {"half": ["stock", "buffer"], "more": ["half", "stock"]}, "targets": {"t1": ["half", "more"]}}
        self.open({"name": "apart", "job": "dilute", "tolerance": "30%", "targets": [{"concentration": 0.6, "droplets": 2}], "graph": graph})
        self.assertEqual([row[4] for row in self.rows("targets") if row[0] == "t1"], ["0.625"])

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

    def test_print_has_every_row_under_its_headings(self):
        self.open_plate()
        self.browser.click("#targets input")
        self.browser.press(*"t57")
        pages = [page for page in self.printed_pages() if re.search(r"^ *t\d+ +r\d+ .*exact", page, re.M)]
        self.assertGreater(len(pages), 1)
        for page in pages:
            self.assertRegex(page, r"Well +Outlet +Volume +Asked +Made +Error +Tolerance +(At )?worst +Simulated")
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

    def test_a_predilution_is_a_recipe(self):
        self.open(yaml.safe_load((ROOT / "configs/constant-solvent.yaml").read_text()) | {"name": "doses"})
        (drug,) = (row for row in self.rows("fluids") if row[0] == self.chip["fluids"][0]["name"])
        stock, strength, medium = map(float, re.match(r"Add (\d+) µL of \S+ stock \(([\d.]+) mM in dmso\) to (\d+) µL of medium", drug[2]).groups())
        made, solvent = map(float, re.fullmatch(r"([\d.]+) mM in medium, with ([\d.]+)% dmso", drug[1]).groups())
        self.assertEqual(strength, 10)
        self.assertAlmostEqual(made, strength * stock / (stock + medium), places=6)
        self.assertAlmostEqual(solvent / 100, stock / (stock + medium), places=6)
        self.assertGreaterEqual(stock + medium, float(drug[5].removesuffix(" µL")))

    def test_the_verdict_stands_on_the_fluid_that_fails(self):
        graph = {"mixers": {"a": ["salt", "water"], "b": ["a", "water"], "c": ["b", "water"], "d": ["c", "dye"]}, "targets": {"t1": "d"}}
        self.open({"name": "mixed", "job": "blend", "stocks": [{"name": "dye"}, {"name": "salt"}], "buffer": "water", "tolerance": "2%",
                   "targets": [{"parts": {"dye": 8, "salt": 1, "water": 7}}], "graph": graph})
        self.assertEqual({row[3]: row[10] for row in self.rows("targets") if row[3]}, {"dye": "proved", "salt": "fails", "water": ""})
        shares = {row[1]: row[5] for row in self.rows("splits")}
        self.assertEqual((shares["dye"], shares["salt"] == "100%"), ("100%", False))

    def test_a_solvent_is_judged_with_what_the_stocks_bring(self):
        stocks = [{"name": "drug", "concentration": "1 mM", "solvent": "dmso"}, {"name": "dmso", "concentration": "100%"}]
        for diluent, dmso, verdict in (("dmso", "100%", "proved"), ("water", "25%", "fails")):
            graph = {"mixers": {"a": ["drug", diluent], "b": ["a", diluent]}, "targets": {"t1": "b"}}
            self.open({"name": "dissolved", "job": "blend", "stocks": stocks, "buffer": "water", "tolerance": "0.1%", "graph": graph,
                       "targets": [{"concentrations": {"drug": "250 uM", "dmso": dmso}}]})
            verdicts = {row[3]: row[10] for row in self.rows("targets") if row[3]}
            self.assertEqual((verdicts["drug"], verdicts["dmso"]), ("fails", verdict))

    def test_replicates_are_not_pooled(self):
        self.open({"name": "wells", "job": "dilute", "volume": "50 uL",
                   "targets": [{"name": "twice", "concentration": "1/2", "replicates": 2}, {"name": "both", "concentration": "1/4", "droplets": 2}]})
        self.call("export", "wells.netlist.json", "--format", "html")
        self.browser.open(self.folder / "wells.html")
        self.assertEqual([(row[0], len(row[1].split(",")), row[2]) for row in self.rows("targets")[:3]],
                         [("twice (replicate 1)", 1, "50 µL"), ("twice (replicate 2)", 1, "50 µL"), ("both", 2, "100 µL, pooled")])

    def test_a_target_with_no_tolerance_above_zero_is_never_said_to_hold(self):
        self.open({"name": "zero", "job": "dilute", "targets": [{"concentration": "1/8", "tolerance": 0}, "1/4", {"concentration": "1/2", "tolerance": "10%"}]})
        self.assertIn("t1 and t2, with no tolerance above 0, can be", self.texts(".answer.good")[0])
        self.assertEqual([(row[6], row[9]) for row in self.rows("targets")[:3]], [("0", ""), ("none", ""), ("±10%", "proved")])
        self.open({"name": "zero", "job": "dilute", "tolerance": 0, "volume": "2 uL", "targets": ["1/8", "1/64"]}, "--route")
        self.assertEqual(self.texts(".good, .bad"), [])
        self.assertNotRegex(self.browser.value("document.querySelector('main').innerText + document.querySelector('.answer').innerText"), r"(all|chips) hold")

    def test_a_recipe_names_the_buffer_and_the_stock_as_it_is_bought(self):
        self.open({"name": "salt", "job": "dilute", "stock": {"name": "NaCl", "concentration": "5 M", "predilute": True}, "volume": "10 uL", "dead_volume": "0.05 mL",
                   "buffer": {"name": "saline", "concentration": "150 mM"}, "targets": ["200 mM", "175 mM"], "tolerance": "5%"})
        (salt,) = (row for row in self.rows("fluids") if row[0] == "NaCl")
        stock, saline = map(int, re.match(r"Add (\d+) µL of NaCl stock \(5 M\) to (\d+) µL of saline", salt[2]).groups())
        self.assertAlmostEqual(float(salt[1].split()[0]), (5 * stock + 0.15 * saline) / (stock + saline), places=5)
        inlets = [row for row in self.rows("inlets") if row[1].startswith("NaCl")]
        self.assertEqual({(row[1], row[2]) for row in inlets}, {(f"NaCl: first dilute it {(stock + saline) // stock}-fold in saline", "60 µL")})
        self.assertEqual(salt[5], f"{60 * len(inlets)} µL")
        self.assertGreaterEqual(stock + saline, 60 * len(inlets))
        self.assertEqual([row[3] for row in self.rows("targets")[:2]], ["200 mM", "175 mM"])

    def test_the_bench_table_fails_a_well_that_fails_only_in_simulation(self):
        self.open({"name": "fast", "job": "dilute", "targets": ["1/4", "1/16", "1/64"], "tolerance": "0.5%", "volume": "3 uL", "split_error": 0, "dispense_error": 0,
                   "technology": {"droplet": {"period_ms": 400}}}, "--route")
        failing = [row[0] for row in self.rows("simulation") if "fails" in row[2] + row[4]]
        self.assertTrue(failing)
        self.assertEqual([row[0] for row in self.rows("targets") if row[-1] == "fails"], failing)
        self.assertIn("in the simulated run", self.texts(".answer.bad h2")[0])
        self.assertIn("period_ms", self.texts(".warning")[0])

    def test_the_range_of_a_solvent_holds_what_is_made(self):
        stocks = [{"name": "drug", "concentration": "10 mM", "solvent": "dmso"}, {"name": "dmso", "concentration": "100% v/v"}]
        self.open({"name": "total", "job": "blend", "stocks": stocks, "buffer": "water", "tolerance": "10%", "targets": [{"concentrations": {"drug": "1250 uM", "dmso": "25% v/v"}}]})
        made = {row[3]: row[5].split(maxsplit=1) for row in self.rows("targets") if row[3]}
        self.assertEqual((made["drug"][1], len(self.rows("splits"))), ("µM", 2))
        for row in self.rows("splits"):
            low, _, high, unit = row[2].split(maxsplit=3)
            self.assertTrue(float(low) < float(made[row[1]][0]) < float(high) and unit == made[row[1]][1], row)

    def test_targets_that_come_out_alike_or_reversed_get_a_tolerance_that_parts_them(self):
        spec = {"name": "near", "job": "dilute", "tolerance": "40%", "targets": [0.48, 0.52, 0.6]}
        graph = {"mixers": {"half": ["stock", "buffer"], "more": ["half", "stock"]}, "targets": {"t1": "half", "t2": "more", "t3": "more"}}
        self.open(spec | {"tolerance": "60%", "graph": graph | {"targets": {"t1": "more", "t2": "more", "t3": "half"}}})
        (notice,) = (text for text in self.texts(".notices li") if "same liquid" in text)
        self.assertRegex(notice, "t1 and t2 get the same liquid, and t2 and t3 are in reverse order")
        answer = self.synth(spec | {"tolerance": re.search(r"tolerance of (\S+%)", notice)[1]}, "-o", "again")
        errors = [(1 + target["error"]) * asked for target, asked in zip(answer["targets"], spec["targets"])]
        self.assertEqual((errors, answer["notices"]), (sorted(set(errors)), []))

    def test_a_filtered_blend_keeps_its_outlets_and_a_caption_has_concentrations(self):
        self.open({"name": "grid", "job": "blend", "buffer": "water", "tolerance": "10%", "stocks": [{"name": name, "concentration": "1 mM"} for name in ("dye", "salt")],
                   "targets": [{"concentrations": {"dye": ["125 uM", "250 uM"], "salt": ["125 uM", "250 uM", "500 uM"]}}]})
        self.browser.click("#targets input")
        self.browser.press(*"salt 500 uM")
        self.assertEqual([(row[1], row[10]) for row in self.rows("targets")], [(self.outlet_of(name), "proved") for name in ("t3", "t6")])
        self.browser.click("#targets tr[data-parts]:not(.filtered)")
        self.assertRegex(self.texts(".selection output")[0], r"t3: dye 125 µM, salt 500 µM, water 37.5% of the volume")

    def test_the_first_lines_count_inlets_and_say_which_are_idle(self):
        self.open(CURVE, "--route")
        inlets = [part["id"] for part in self.chip["components"] if part["kind"] == "dispenser"]
        (idle,) = (channel["from"][0] for channel in self.chip["channels"] if channel["to"][0] == self.outlet_of("t4"))
        self.assertRegex(self.texts(".answer")[2], f"^It has {len(inlets)} inlets and one layer.*t4 needs no chip.*pump of {idle}")
        boxes = {part["id"]: part["box"] for part in self.chip["components"] if part["kind"] != "mixer"}
        self.assertEqual({row[0]: (round(1000 * float(row[2])), round(1000 * float(row[3]))) for row in self.rows("ports")},
                         {id: (x + width // 2, y + height // 2) for id, (x, y, width, height) in boxes.items()})

    def test_a_channel_can_be_selected_and_hides_no_label(self):
        self.open(CURVE, "--route")
        index, channel = max(enumerate(self.chip["channels"]), key=lambda pair: pair[1]["length"])
        at = self.browser.value(f"""(() => {{ const line = document.querySelector('.chip [data-channel="{index}"] .wall');
            const {{ x, y }} = line.getPointAtLength(line.getTotalLength() / 2);
            return new DOMPoint(x, y).matrixTransform(line.getScreenCTM()).toJSON(); }})()""")
        self.browser.click_at(at["x"], at["y"])
        self.assertRegex(self.texts(".selection output")[0], f"^{channel['id']}, from {channel['from'][0]} to {channel['to'][0]}: {channel['length'] / 1000:g} mm")
        self.call("export", ROOT / "tests/data/netlists/1.1-pcr.netlist.json", "--format", "html")
        self.browser.open(next(page for page in self.folder.glob("*.html") if page.stem != "curve"))
        order = self.browser.value("[...document.querySelectorAll('.chip .upper, .chip .label')].map((element) => element.tagName)")
        self.assertEqual(order, sorted(order))

    def test_the_player_moves_droplets_and_fills_the_targets(self):
        self.open(CURVE, "--route")
        final = self.texts(".pools div span:first-of-type")
        for text, target, asked in zip(final, self.chip["summary"]["simulation"]["targets"], CURVE["targets"], strict=True):
            volume, value = map(float, re.fullmatch(r"([\d.]+) µL, ([\d.]+) µg/mL", text).groups())
            self.assertAlmostEqual(volume, target["volume_ul"], delta=0.01)
            self.assertAlmostEqual(value, asked * (1 + target["error"]), delta=asked / 1000)
        self.browser.click(".player input")
        self.assertTrue(0 < float(self.texts(".pools div span:first-of-type")[0].split()[0]) < 25)
        # Each droplet lies in the channel that it belongs to.
        astray, droplets = self.browser.value("""(() => { const lines = [...document.querySelectorAll('.chip .wall')];
            const dots = [...document.querySelectorAll('.droplets path:nth-child(odd)')].flatMap((path) => [...path.getAttribute('d').matchAll(/M(\\d+) (\\d+)/g)]);
            return [dots.filter(([, x, y]) => !lines.some((line) => line.isPointInStroke(new DOMPoint(x, y)))).length, dots.length]; })()""")
        self.assertEqual((astray, droplets > 40), (0, True))
        self.browser.press("Home")
        self.assertEqual(set(self.texts(".pools div span:first-of-type")), {"empty"})
        self.assertLess((self.folder / "curve.html").stat().st_size, 300_000)

    def test_many_stocks_and_long_names_stay_apart(self):
        names = [f"compound from the library, {number}, freshly dissolved" for number in range(12)]
        self.open({"name": "many", "job": "blend", "targets": [{"parts": {name: 1, names[0 if name != names[0] else 1]: 1}} for name in names]})
        self.assertEqual(len(set(self.browser.value("[...document.querySelectorAll('.key rect')].map((rect) => rect.getAttribute('fill'))"))), 12)
        self.assertEqual(len(set(self.texts(".chip .dispenser ~ .label"))), 12)

    def test_a_phone_keeps_its_buttons_and_its_words(self):
        self.open(BLEND, "--route", width=400, height=800)
        self.browser.click("#inlets tr[data-parts]")
        box = self.browser.box(".tools button")
        self.assertEqual(self.browser.value(f"document.elementFromPoint({box['x'] + 9}, {box['y'] + 9}).title"), "Zoom in")
        for width in (400, 700, 1200):
            self.browser.open(self.folder / "blend.html", width=width, height=800)
            self.assertEqual(self.browser.value(BROKEN_WORDS), [], width)

    def test_a_large_chip_is_printed_in_sheets_and_no_heading_is_stranded(self):
        self.open_plate()
        pages = [page for page in self.printed_pages() if page.strip()]
        self.assertGreater(sum("The chip, closer" in page for page in pages), 1)
        for heading, first_row in (("What to collect", r"t1 +r1"), ("What to prepare", "stock"), ("What to load", r"d\d+"), ("each dispense by up to 1%\n", r"t1 ")):
            self.assertRegex(next(page for page in pages if heading in page).partition(heading)[2], first_row)
        self.assertEqual(self.browser.value("document.querySelectorAll('.sheet').length"), 0)

    def test_it_shows_how_a_table_was_read(self):
        self.write("doses.csv", "Tube,Dose (uM),Owner\nlow,250,AB\n")
        self.open({"name": "read", "job": "dilute", "stock": "1 mM", "targets": {"file": "doses.csv"}})
        self.assertEqual(self.rows("reading-1"), [["Tube", "name", ""], ["Dose (uM)", "concentration", "uM"], ["Owner", "left out", ""]])
        self.assertIn("low: concentration 250 uM", self.texts("#reading-1 .note")[0])


class ReportInFirefox(Report):
    driver = Firefox


class WheelAndFingers(Page):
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
