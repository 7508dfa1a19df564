"""Redraws the README's pictures from the examples: python3 -B tests/e2e/pictures.py"""
import shutil
import subprocess
import tempfile
from pathlib import Path

from browser import Browser
from product import PROGRAM, ROOT


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([PROGRAM, "synth", ROOT / "configs/standard-curve.yaml", "--route", "--format", "svg,html", "-o", folder], check=True)
        shutil.copy(Path(folder, "standard-curve.svg"), ROOT / "docs/chip.svg")
        subprocess.run([PROGRAM, "synth", ROOT / "configs/opendrop.yaml", "--format", "svg", "-o", folder], check=True)
        shutil.copy(Path(folder, "opendrop.svg"), ROOT / "docs/board.svg")
        subprocess.run([PROGRAM, "choices", ROOT / "configs/master-mix.yaml", "--effort", "fast", "-o", folder], check=True)
        browser = Browser()
        try:
            browser.open(Path(folder, "standard-curve.html"), width=1680, height=960)
            browser.box("figure")
            (ROOT / "docs/report.png").write_bytes(browser.screenshot())
            browser.open(Path(folder, "master-mix-choices.html"), width=1100, height=1100)
            (ROOT / "docs/choices.png").write_bytes(browser.screenshot())
        finally:
            browser.close()


if __name__ == "__main__":
    main()
