"""Exit codes, streams, signals and failing disks."""
import json
import os
import pty
import resource
import signal
import subprocess
from concurrent.futures import ThreadPoolExecutor

from product import PROGRAM, ProductTest

SMALL = "job: dilute\ntargets: [3/8]\ntolerance: 3%\n"
SLOW = "job: dilute\ntargets: [" + ", ".join(f"{k * k % 1021}/1024" for k in range(1, 60)) + "]\n"
LARGE = "job: mix\ninputs: [" + ", ".join(str(k * k % 9973) for k in range(2048)) + "]\n"


class CommandLine(ProductTest):
    def start(self, *arguments, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, **options}
        process = subprocess.Popen([PROGRAM, *arguments], cwd=self.folder, **options)
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        return process

    def wait_for(self, process, stage):
        self.assertTrue(any(stage in line for line in process.stderr), f"it never said {stage}")

    def test_each_exit_has_its_status(self):
        for spec, exit, status in ((SMALL, 0, "optimal"), ("job: mix\ninputs: [0, 1, 5]", 1, "impossible"), ("job: mix", 2, "error")):
            answer = self.synth(spec, exit=exit)
            self.assertEqual((answer["status"], answer["notices"], "reason" in answer), (status, [], exit != 0))
        self.assertEqual(self.synth("job: dilute\ntargets: [1/4096]\nlimits: {mixers: 12}", "--algorithm", "dinh", exit=3)["status"], "undecided")
        self.assertIn("job.yaml/out", self.synth(SMALL, "-o", "job.yaml/out", exit=4)["reason"])

    def test_bad_usage_is_json_too(self):
        self.assertIn("did you mean 'waste'", self.synth(SMALL, "--minimize", "wast", exit=2)["reason"])
        self.assertIn("did you mean 'synth'", self.answer("synht", exit=2)["reason"])
        self.assertIn("is for mix jobs", self.synth(SMALL, "--algorithm", "safe-pairs", exit=2)["reason"])
        self.assertEqual(self.answer("synth", exit=2)["status"], "error")

    def test_a_later_option_replaces_an_earlier_one(self):
        answer = self.synth(SMALL, "-o", "-", "-o", "last", "--board", "none.yaml", "--board", "opendrop", "--format", "netlist", "--format", "frames")
        self.assertEqual(answer["files"], ["last/job.netlist.json", "last/job.frames.json"])

    def test_results_go_to_standard_output_and_the_rest_to_standard_error(self):
        run = self.call("check", "-", input="job: dilute\ntargets: [1:10]\n")
        self.assertRegex(run.stdout, "^chip: feasible")
        self.assertRegex(run.stderr, "^notice: '1:10' was read as 1 in 10")
        run = self.call("check", "-", input="job: dilute\ntargets: [x]\n", exit=2)
        self.assertEqual(run.stdout, "")
        self.assertRegex(run.stderr, r"^<stdin>:2:11: error: .*\n    targets: \[x\]\n {14}\^\n$")
        self.assertEqual(os.listdir(self.folder), [])

    def test_a_flag_overrides_the_spec(self):
        self.assertEqual(self.synth(SMALL + "minimize: depth", "--minimize", "waste,mixers")["minimize"], ["waste", "mixers"])

    def test_compare_marks_the_best(self):
        self.write("job.yaml", "job: dilute\ntargets: [13/32]\n")
        results = {result["algorithm"]: result for result in self.answer("compare", "job.yaml", "--effort", "fast")["results"]}
        self.assertEqual((len(results), results["min-mix"]["waste"], results["auto"]["waste"]), (8, 5, 3))
        self.assertRegex(self.call("compare", "job.yaml", "--effort", "fast").stdout, r"min-mix +\w+ +5\* +5 ")

    def test_compare_holds_all_methods_to_the_same_errors(self):
        def results(spec, *options):
            return {result["algorithm"]: result for result in self.answer("compare", self.write("job.yaml", spec), "--effort", "fast", *options)["results"]}
        # The coarsest rounding of 0.3 is 5/16, which leaves no room for errors.
        spec = "job: dilute\ntargets: [0.3]\ntolerance: 4.5%\n"
        ideal, default, stated = (results(spec, *options)["remia"] for options in (["--ideal"], [], ["--ideal", "--split-error", "1%"]))
        self.assertEqual((ideal["mixers"], ideal["rounding"], ideal["fails"]), (4, 1, False))
        self.assertEqual(ideal["worst_error"], self.synth(spec, "--algorithm", "remia")["targets"][0]["worst_error"])
        self.assertTrue(ideal["share_holding"] < 0.99 <= default["share_holding"])
        self.assertTrue(default["rounding"] < 1 and stated["rounding"] < 1 and stated["mixers"] > 4)
        self.assertTrue(results(spec.replace("4.5%", "0.5%"))["remia"]["fails"])

    def test_compare_says_when_a_method_ran_out_of_budget(self):
        specs = [self.write(f"{name}.yaml", {"job": "dilute", "targets": [value]}) for name, value in (("easy", "3/8"), ("hard", "699051/2097152"))]
        answer = self.answer("compare", *specs, "--effort", "fast")
        self.assertEqual([[result["algorithm"] for result in spec["results"] if result["out_of_budget"]] for spec in answer["specs"]], [[], ["gorma", "dinh"]])
        self.assertEqual({total["algorithm"]: total["out_of_budget"] for total in answer["totals"] if total["out_of_budget"]}, {"gorma": 1, "dinh": 1})
        self.assertRegex(self.call("compare", *specs, "--effort", "fast").stdout, r"(?s)gorma [^\n]* Out of budget\..*gorma +2 of 2 [^\n]* Out of budget on 1\.")

    def test_the_answer_says_whether_each_target_holds(self):
        (target,) = self.synth(SMALL)["targets"]
        self.assertEqual((target["tolerance"], target["holds"]), (0.03, True))
        self.assertTrue(0 < target["worst_error"] < 0.03)
        self.write("job.yaml", SMALL.replace("3%", "0.1%"))
        self.assertRegex(self.call("synth", "job.yaml", "--effort", "fast").stdout, r"t1 .*±0.1% .*fails")

    def test_verify_with_uneven_splits(self):
        self.synth(SMALL)
        spread = self.answer("verify", "job.netlist.json", "--spec", "job.yaml", "--split-error", "0.5%")["ranges"][0]
        self.assertTrue(spread["low"] <= spread["sampled_low"] < 0.375 < spread["sampled_high"] <= spread["high"] and spread["mixers"])
        self.assertIn("uneven", self.answer("verify", "job.netlist.json", "--spec", "job.yaml", "--split-error", "20%", exit=1)["reason"])

    def test_one_file_goes_to_standard_output(self):
        self.synth(SMALL)
        piped = self.call("synth", "job.yaml", "--effort", "fast", "-o", "-")
        self.assertEqual(piped.stdout, self.read("job.netlist.json"))
        self.assertIn("The graph is optimal", piped.stderr)
        self.assertEqual(self.call("retime", "-", "-o", "-", input=piped.stdout).stdout, piped.stdout)
        self.assertIn("<svg", self.call("export", "-", "-o", "-", "--format", "svg", input=piped.stdout).stdout)
        self.assertIn("one file", self.call("synth", "job.yaml", "-o", "-", "--format", "mfsim", exit=2).stderr)
        self.assertIn("not both", self.synth(SMALL, "-o", "-", exit=2)["reason"])
        self.assertEqual(sorted(os.listdir(self.folder)), ["job.netlist.json", "job.yaml"])

    def test_verbose_shows_what_each_search_spent(self):
        log = self.call("synth", self.write("job.yaml", "job: dilute\ntargets: [0.3, 0.7, 0.11]\ntolerance: 1%"), "--effort", "fast", "-v").stderr
        self.assertRegex(log, r"search +runs +work(.*\n)+.* won\n")

    def test_ctrl_c_and_the_time_limit_keep_the_best_chip(self):
        process = self.start("synth", self.write("job.yaml", SLOW), "--effort", "max", "--json", "-v")
        self.wait_for(process, "annealing")
        process.send_signal(signal.SIGINT)
        self.assertIn("stopped early", json.loads(process.communicate()[0])["remarks"][0])
        self.call("verify", "job.netlist.json", "--spec", "job.yaml")
        self.assertIn("stopped early", self.answer("synth", "job.yaml", "--effort", "max", "--time-limit", "0.1")["remarks"][0])

    def test_progress_shows_on_a_terminal_and_not_in_a_pipe(self):
        arguments = ("synth", self.write("job.yaml", SLOW), "--effort", "max")
        self.assertEqual(self.call(*arguments, "--time-limit", "1.3").stderr, "")
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        self.start(*arguments, stderr=theirs)
        os.close(theirs)
        self.assertIn(b"\r\x1b[K", os.read(ours, 200))

    def test_a_full_disk_leaves_earlier_files_as_they_were(self):
        self.synth(SMALL, "--format", "all")
        before = {path.name: path.read_bytes() for path in self.folder.glob("job.*") if path.suffix != ".yaml"}
        self.synth(SMALL.replace("3/8", "5/8"), "--format", "all", exit=4,
                   preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (10_000, 10_000)))
        self.assertEqual({path.name: path.read_bytes() for path in self.folder.iterdir() if path.suffix != ".yaml"}, before)

    def test_a_closed_pipe_is_an_error(self):
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        self.assertIn("standard output", self.call("synth", self.write("job.yaml", SMALL), stdout=writer, exit=4).stderr)
        self.call("verify", "job.netlist.json")

    def test_a_kill_in_mid_write_leaves_no_partial_file(self):
        process = self.start("synth", self.write("job.yaml", LARGE), "--algorithm", "safe-pairs", "--format", "netlist,parchmint", "-v")
        self.wait_for(process, "writing")
        process.kill()
        self.assertIn(process.wait(), (-signal.SIGKILL, 0))
        for path in self.folder.glob("*.json"):
            self.assertIn("components", json.loads(path.read_text()))

    def test_sigterm_leaves_all_of_the_files_or_none(self):
        self.write("job.yaml", SMALL)
        for attempt in range(6):
            folder = self.folder / f"out{attempt}"
            process = self.start("synth", "job.yaml", "--effort", "fast", "--format", "all", "-o", folder, "--time-limit", "60")
            while process.poll() is None and not (folder.exists() and os.listdir(folder)):
                pass
            process.terminate()
            process.wait()
            names = os.listdir(folder)
            self.assertEqual((len(names), [name for name in names if name.startswith(".")]), (11, []))

    def test_runs_at_once_into_one_folder(self):
        names = [self.write(f"job{k}.yaml", f"name: chip{k % 2}\njob: dilute\ntargets: [{2 * k + 1}/16]\n") for k in range(8)]
        with ThreadPoolExecutor(8) as pool:
            list(pool.map(lambda name: self.call("synth", name, "-o", "a/b", "--effort", "fast"), names))
        self.assertEqual(sorted(os.listdir(self.folder / "a/b")), ["chip0.netlist.json", "chip1.netlist.json"])
        self.call("verify", "a/b/chip0.netlist.json")
