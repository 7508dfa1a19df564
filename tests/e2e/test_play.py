"""`mixsynth play`, against a stand-in for the board."""
import json
import signal
import subprocess
import time

from opendrop import StandIn
from product import PROGRAM, ROOT, ProductTest

JOB = {"name": "job", "job": "dilute", "targets": ["1/8"], "board": {"preset": "opendrop", "mix_moves": 4, "reservoir_droplets": 1, "frame_ms": 100}}
BODIES = {3, 4, 123, 124}


class Play(ProductTest):
    def setUp(self):
        """`whole` is the run as the controller's files have it. The frames file is then made faster."""
        super().setUp()
        self.whole = []
        for file in self.synth(JOB, "--format", "frames,opendrop")["files"][1:]:
            self.whole[-1:] = [{8 * x + y for y in range(8) for x, bit in enumerate(frame[f"y{y}"]) if bit == "1"} for frame in json.loads(self.read(file))[:-10]]
        self.run_file = json.loads(self.read("job.frames.json"))
        self.stop = next(number for number, frame in enumerate(self.run_file["frames"], 1) if "refill" in frame)
        self.run_file["board"]["frame_ms"] = 1
        self.write("job.frames.json", self.run_file)

    def board(self, **manner):
        board = StandIn(**manner)
        self.addCleanup(board.close)
        return board

    def play(self, board, *arguments, lines=50, exit=0, file="job.frames.json"):
        done = self.call("play", file, "--port", board.port, "--json", *arguments, input="\n" * lines, exit=exit)
        self.assertEqual(board.unread, b"")
        return json.loads(done.stdout) | {"said": done.stderr}

    def test_a_slow_board_gets_the_whole_run(self):
        board = self.board(delay_s=0.02)
        answer = self.play(board)
        self.assertEqual((answer["status"], board.frames), ("played", [BODIES] + self.whole))
        self.assertEqual(board.controls, {bytes(10) + bytes([25] * 3) + bytes(3)})
        for words in ("real board", "Pipette 12 µL of stock", "Add 2 µL of buffer"):
            self.assertIn(words, answer["said"])

    def test_it_waits_at_each_stop_and_goes_on_from_there(self):
        board = self.board()
        self.assertEqual((self.play(board, lines=0, exit=3)["from"], board.frames), (1, [BODIES]))
        board.frames.clear()
        self.assertIn(f"--from {self.stop + 1}", self.play(board, lines=1, exit=3)["said"])
        self.assertEqual(board.frames[1:], self.whole[:self.stop])
        board.frames.clear()
        said = self.play(board, "--from", str(self.stop + 1))["said"]
        self.assertEqual((board.frames, "Pipette" in said), (self.whole[self.stop - 1:], False))

    def test_a_lost_board_is_never_sent_back_a_frame(self):
        for unplugs in (False, True):
            lost, found = self.board(answers=4, unplugs=unplugs), self.board()
            self.play(found, "--from", str(self.play(lost, exit=4)["from"]))
            self.assertEqual((lost.frames[1:], found.frames), (self.whole[:4], self.whole[3:]))

    def test_ctrl_c_lets_a_dispense_end(self):
        board = self.board(delay_s=0.1)
        process = subprocess.Popen([PROGRAM, "play", self.folder / "job.frames.json", "--port", board.port, "--json"],
                                   stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
        process.stdin.write(b"\n" * 50)
        process.stdin.flush()
        while process.poll() is None and not any(frame - BODIES for frame in board.frames):
            time.sleep(0.01)
        process.send_signal(signal.SIGINT)
        start = json.loads(process.communicate()[0])["from"]
        self.assertEqual((process.returncode, board.frames[1:]), (3, self.whole[:start - 1]))
        self.assertEqual({channel for channel in board.frames[-1] if not 8 <= channel < 120}, BODIES)

    def test_what_cannot_be_played_is_refused(self):
        for manner, cause in (({"answers": 0}, "does not answer"), ({"id": 0x30}, "0x30")):
            board = self.board(**manner)
            self.assertIn(cause, self.play(board, exit=2)["reason"])
            self.assertEqual(board.frames, [BODIES])
        board = self.board()
        self.assertIn("no frame 999", self.play(board, "--from", "999", exit=2)["reason"])
        self.assertIn("preset", self.play(board, file=self.write("plain.json", self.run_file | {"board": self.run_file["board"] | {"preset": None}}), exit=2)["reason"])
        self.run_file["frames"][12]["on"].clear()
        self.assertIn("frame 13", self.play(board, file=self.write("bad.json", self.run_file), exit=2)["reason"])
        self.assertEqual(board.frames, [])
        self.assertIn("serial port", self.answer("play", "job.frames.json", "--port", self.write("notes.txt", "mine"), exit=2)["reason"])
        self.assertEqual(self.read("notes.txt"), "mine")

    def test_a_run_of_release_1_2_plays_with_its_netlist(self):
        saved = ROOT / "tests/data/netlists"
        run = json.loads((saved / "1.2-board.frames.json").read_text())
        run["board"]["frame_ms"] = 1
        self.write("old.netlist.json", (saved / "1.2-board.netlist.json").read_text())
        self.assertEqual(self.play(self.board(), file=self.write("old.frames.json", run))["frames"], len(run["frames"]))
        self.assertIn("wired", self.play(self.board(), file=self.write("old.frames.json", run | {"holds": ["buffer", "stock", None, None]}), exit=2)["reason"])
