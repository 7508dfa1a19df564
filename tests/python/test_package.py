"""The installed Python package. tests/e2e/test_python.py installs it, and runs these in that environment."""
import importlib.metadata
import json
import os
import pickle
import signal
import subprocess
import sys
import tempfile
import threading
import unittest
import warnings
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import mixsynth

sys.path.append(str(Path(__file__).resolve().parents[1] / "e2e"))
from opendrop import StandIn

COMMAND = Path(sys.executable).with_name("mixsynth")
SERIES = {"name": "series", "job": "dilute", "targets": [Fraction(1, 2), 0.25, Decimal("0.125")], "tolerance": "5%"}
# At the greatest effort, its search takes minutes.
LONG = {"job": "dilute", "targets": [Fraction(k, 1009) for k in range(5, 1000, 7)], "tolerance": "0.1%"}


class Package(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(scratch.name)
        warnings.simplefilter("ignore", mixsynth.Notice)

    def command(self, *arguments):
        return subprocess.run([COMMAND, *arguments], capture_output=True, text=True).stdout

    def test_play_halts_and_goes_on(self):
        mixsynth.synth(SERIES | {"ideal": True, "board": {"preset": "opendrop", "frame_ms": 1, "mix_moves": 4}}, effort="fast").write()
        board, said = StandIn(), []
        self.addCleanup(board.close)
        with self.assertRaises(mixsynth.Halted) as halted:
            mixsynth.play("series.frames.json", board.port, serve=said.extend, watch=lambda frame, frames: frame == 20 and signal.raise_signal(signal.SIGINT) or None)
        self.assertIsInstance(halted.exception.__cause__, KeyboardInterrupt)
        self.assertEqual(halted.exception.start, len(board.frames))
        self.assertIn("Pipette 12 µL", said[0])
        self.assertIn("targets", mixsynth.play("series.frames.json", board.port, start=halted.exception.start, serve=said.extend)[-1])
        self.assertEqual(len(board.frames), len(json.loads(Path("series.frames.json").read_text())["frames"]) + 2)

    def test_the_version_and_the_types_are_installed(self):
        self.assertEqual(self.command("--version"), f"mixsynth {importlib.metadata.version('mixsynth')}\n")
        self.assertEqual(mixsynth.__version__, importlib.metadata.version("mixsynth"))
        self.assertTrue(Path(mixsynth.__file__).with_name("py.typed").exists())

    def test_a_chip_is_that_of_the_command(self):
        Path("series.yaml").write_text("job: dilute\ntargets: [1/2, 1/4, 1/8]\ntolerance: 5%")
        answer = json.loads(self.command("synth", "series.yaml", "--route", "--effort", "fast", "--json", "-o", "theirs"))
        for spec in (SERIES, "series.yaml", Path("series.yaml")):
            chip = mixsynth.synth(spec, route=True, effort="fast")
            self.assertEqual(set(vars(chip.answer)), set(answer))
            self.assertEqual(chip.write("ours"), [Path("ours/series.netlist.json")])
            self.assertEqual(Path("ours/series.netlist.json").read_bytes(), Path("theirs/series.netlist.json").read_bytes())
        self.assertEqual((chip.vias, chip.verdict.holds, chip.simulation.mispairings), (answer["vias"], True, 0))
        self.assertEqual(mixsynth.load("ours/series.netlist.json").netlist, chip.netlist)
        self.assertIn("<svg", chip._repr_svg_())

    def test_a_float_means_what_was_typed(self):
        chip = mixsynth.synth({"job": "dilute", "targets": (0.1, 1e-5, 0.1 * 7 // 1), "tolerance": "1%"}, effort="fast", split_error=None)
        self.assertEqual([target.requested for target in chip.targets], [Fraction(1, 10), Fraction(1, 100_000), 0])
        self.assertEqual({type(target.achieved) for target in chip.targets}, {Fraction})
        for share in ("2%", 0.02, Fraction(1, 50)):
            self.assertEqual(mixsynth.synth(SERIES, split_error=share, effort="fast").split_error, Fraction(1, 50))

    def test_a_notice_is_a_warning_at_the_callers_line(self):
        with self.assertWarnsRegex(mixsynth.Notice, "tolerance of 1%") as caught:
            mixsynth.synth({"job": "dilute", "targets": [0.3]}, effort="fast")
        self.assertEqual(caught.filename, __file__)

    def test_each_refusal_has_its_exception(self):
        with self.assertRaises(mixsynth.BadInput) as caught:
            mixsynth.synth({"job": "dilute", "targets": ["0.5 parsecs", "x"]})
        self.assertEqual([error.line for error in pickle.loads(pickle.dumps(caught.exception)).errors], [4, 5])
        for call, cause in ((lambda: mixsynth.synth(SERIES, effort="quick"), "effort"), (lambda: mixsynth.synth({"job": {1, 2}}), "cannot hold"),
                            (lambda: mixsynth.synth("missing.yaml"), "cannot read"), (lambda: mixsynth.synth(SERIES).write(formats="gds"), "routed"),
                            (lambda: mixsynth.synth(SERIES, board="opendrop", effort="fast").simulate(), "no channels"), (lambda: mixsynth.synth(SERIES).write(formats=["svgg"]), "did you mean")):
            self.assertRaisesRegex(mixsynth.BadInput, cause, call)
        self.assertRaisesRegex(mixsynth.Impossible, "division by 5", mixsynth.synth, {"job": "mix", "inputs": [0, 0, 0, 5, 5]})
        self.assertRaises(mixsynth.Undecided, mixsynth.synth, SERIES | {"tolerance": "0.1%"}, split_error="2%", algorithm="remia")
        with self.assertRaises(mixsynth.Invalid) as caught:
            mixsynth.synth({"job": "dilute", "targets": [0.25], "graph": {"mixers": {"m": ["stock", "buffer"]}, "targets": {"t1": "m"}}})
        self.assertEqual(caught.exception.faults[0].id, "m")
        Path("file").touch()
        self.assertRaises(OSError, mixsynth.synth(SERIES).write, "file/folder")

    def test_check_and_compare(self):
        self.assertEqual([mixsynth.check(spec).status for spec in (SERIES, {"job": "mix", "inputs": [0, 0, 1]})], ["feasible", "impossible"])
        comparison = mixsynth.compare(SERIES, {"job": "dilute", "targets": [Fraction(13, 32)]}, effort="fast")
        self.assertEqual({total.algorithm: total.mixers for total in comparison.totals}["min-mix"], 1 + 2 + 3 + 5)

    def test_each_choice_is_made_from_its_spec(self):
        found = mixsynth.choices(SERIES | {"volume": "1 uL"}, "plots", "html", effort="fast")
        self.assertGreater(len(found), 1)
        chip = mixsynth.synth(found[-1].spec)
        self.assertEqual((chip.components, chip.stock_ul), (found[-1].components, found[-1].stock_ul))
        self.assertTrue(Path("plots/series-choices.html").exists())
        self.assertRaises(mixsynth.Impossible, mixsynth.choices, {"job": "mix", "inputs": [0, 0, 1]})
        self.assertRaises(mixsynth.BadInput, mixsynth.choices, SERIES, formats="gds")

    def test_saved_chips_are_routed_retimed_and_verified(self):
        (placed,) = mixsynth.synth(SERIES).write()
        self.assertEqual(mixsynth.retime(placed, "retimed").added_um, 0)
        self.assertEqual([fault.rule for fault in mixsynth.verify(placed, spec=SERIES | {"volume": "1 uL"})], ["cycles"])
        routed = mixsynth.route(placed, effort="fast")
        self.assertEqual((routed.simulate(cycles=5, law="ends", scatter=0.01).cycles, len(routed.ranges("2%"))), (5, 3))
        self.assertEqual([path.suffix for path in mixsynth.export(placed, "masks", "gds,dxf", shrinkage="1.5%", effort="fast")], [".gds", ".dxf"])

    def test_routing_that_is_stopped_with_no_layout_is_undecided(self):
        (placed,) = mixsynth.synth({"job": "dilute", "targets": [{"concentration": 0.5, "droplets": 800}], "tolerance": 0}, ideal=True, effort="fast").write()
        self.assertRaises(mixsynth.Undecided, mixsynth.route, placed, time_limit=0)

    def test_a_board(self):
        run = mixsynth.synth(SERIES, board="opendrop", effort="fast")
        netlist, frames, *_ = run.write("run", ["default", "opendrop"])
        self.assertEqual(len(json.loads(frames.read_text())["frames"]), run.frames)
        self.assertEqual((mixsynth.verify(netlist, frames=frames), mixsynth.load(netlist).frames), ([], run.frames))

    def test_a_search_leaves_the_gil_to_the_thread_that_interrupts_it(self):
        threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
        self.assertRaises(KeyboardInterrupt, mixsynth.synth, LONG, effort="max")

    def test_a_time_limit_keeps_the_best_chip_so_far(self):
        self.assertIn("stopped early", " ".join(mixsynth.synth(LONG, effort="max", time_limit=0).remarks))
