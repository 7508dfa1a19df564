"""Runs the examples of the README and docs/.

A `sh` block is run, a `yaml` block is synthesized, and a `console` block must print what it shows.
A block whose first line is a comment with a file's name is saved as that file instead. Blocks that
call ./dev for anything but `run` are what runs these tests, and are marked `bash`.
"""
import os
import re
import shutil
import subprocess

from product import BUILD, ROOT, ProductTest, tool

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


class Docs(ProductTest):
    def shell(self, script, check=True):
        environment = {**os.environ, "PATH": f"{BUILD}:{os.environ['PATH']}"}
        done = subprocess.run(["bash", "-ec", script.replace("./dev run", "mixsynth")], cwd=self.folder, env=environment,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        self.assertTrue(done.returncode == 0 or not check, script + done.stdout)
        return done.stdout

    def run_block(self, kind, text):
        named = re.match(r"# (Makefile|[\w-]+\.\w+)\n", text)
        if named:
            self.write(named[1], text)
        elif kind == "yaml":
            self.synth(text)
        elif kind == "sh":
            self.shell(text)
        elif kind == "console":
            command, _, shown = text.partition("\n")
            self.assertRegex(self.shell(command.removeprefix("$ "), check=False), re.escape(shown).replace("…", r"\S+"))
        return bool(named) or kind in ("yaml", "sh", "console")

    def test_examples(self):
        shutil.copytree(ROOT / "configs", self.folder / "configs")
        ran = 0
        for page in PAGES:
            with self.subTest(page=page.name):
                blocks = re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(encoding="utf-8"), re.S | re.M)
                if any(re.search("^qrouter ", text, re.M) for _, text in blocks):
                    tool("qrouter")
                for kind, text in blocks:
                    with self.subTest(block=text[:60]):
                        ran += self.run_block(kind, text)
        self.assertGreater(ran, 10)

    def test_links_lead_somewhere(self):
        for page in PAGES:
            for link in re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8")):
                self.assertTrue((page.parent / link).exists(), f"{page.name}: {link}")

    def test_every_flag_is_documented(self):
        helps = "".join(self.call(command, "--help").stdout for command in ("synth", "check", "verify", "retime", "choices", "compare", "route", "export", "simulate", "play"))
        for page in ("docs/command-line.md", "docs/mixsynth.1"):
            text = (ROOT / page).read_text(encoding="utf-8").replace("\\-", "-")
            self.assertEqual({flag for flag in re.findall(r"--[a-z-]+", helps) if flag not in text}, set(), page)
