"""Routes a placed netlist with qrouter, on two layers and a grid of one channel pitch."""
import re
import subprocess
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

# qrouter counts in micrometres of an integrated circuit, so our millimetres stand in for them.
UNITS = 1000


class Result(NamedTuple):
    vias: int
    unrouted: int
    seconds: float


def rectangle(left: float, top: float, right: float, bottom: float) -> str:
    return f"RECT {left / UNITS} {top / UNITS} {right / UNITS} {bottom / UNITS} ;"


def library(chip: dict, width: int, wall: int) -> str:
    """Each component is a macro, with its pins at the far ends of its stubs."""
    pad = rectangle(-width / 2, -width / 2, width / 2, width / 2)
    rules = f"PITCH {(width + wall) / UNITS} ;\nOFFSET 0 ;\nWIDTH {width / UNITS} ;\nSPACING {wall / UNITS} ;"
    lines = ["VERSION 5.6 ;", f"UNITS\nDATABASE MICRONS {UNITS} ;\nEND UNITS",
             f"LAYER flow0\nTYPE ROUTING ;\nDIRECTION VERTICAL ;\n{rules}\nEND flow0", "LAYER cut\nTYPE CUT ;\nEND cut",
             f"LAYER flow1\nTYPE ROUTING ;\nDIRECTION HORIZONTAL ;\n{rules}\nEND flow1",
             f"VIA rise DEFAULT\nLAYER flow0 ;\n{pad}\nLAYER cut ;\n{pad}\nLAYER flow1 ;\n{pad}\nEND rise"]
    stubs = {tuple(channel[end]): stub for channel in chip["channels"] for end, stub in zip(("from", "to"), channel["stubs"])}
    reach = (width + wall) / 2
    for part in chip["components"]:
        x, y, across, down = part["box"]
        lines.append(f"MACRO {part['id']}\nCLASS CORE ;\nORIGIN 0 0 ;\nSIZE {across / UNITS} BY {down / UNITS} ;")
        for port in part["ports"]:
            px, py = stubs[part["id"], port][1]
            pin = rectangle(px - x - reach, py - y - reach, px - x + reach, py - y + reach)
            lines.append(f"PIN {port}\nDIRECTION INOUT ;\nPORT\nLAYER flow0 ;\n{pin}\nEND\nEND {port}")
        inside = rectangle(wall, wall, across - wall, down - wall)
        layers = ["flow0"] if part["kind"] == "mixer" else ["flow0", "flow1"]
        lines += ["OBS", *(f"LAYER {layer} ;\n{inside}" for layer in layers), f"END\nEND {part['id']}"]
    return "\n".join([*lines, "END LIBRARY\n"])


def design(chip: dict, pitch: int) -> str:
    width, height = chip["chip"]["size"]
    return "\n".join([
        "VERSION 5.6 ;", "DESIGN chip ;", f"UNITS DISTANCE MICRONS {UNITS} ;", f"DIEAREA ( 0 0 ) ( {width} {height} ) ;",
        f"TRACKS X 0 DO {width // pitch + 1} STEP {pitch} LAYER flow0 ;", f"TRACKS Y 0 DO {height // pitch + 1} STEP {pitch} LAYER flow1 ;",
        f"COMPONENTS {len(chip['components'])} ;",
        *(f"- {part['id']} {part['id']} + PLACED ( {part['box'][0]} {part['box'][1]} ) N ;" for part in chip["components"]),
        "END COMPONENTS", f"NETS {len(chip['channels'])} ;",
        *(f"- {channel['id']}\n( {' '.join(channel['from'])} )\n( {' '.join(channel['to'])} ) ;" for channel in chip["channels"]),
        "END NETS", "END DESIGN\n"])


def route(chip: dict, width: int = 400, wall: int = 600) -> Result:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "chip.lef").write_text(library(chip, width, wall))
        (folder / "chip.def").write_text(design(chip, width + wall))
        (folder / "run.tcl").write_text("read_lef chip.lef\nlayers 2\nread_def chip.def\nqrouter::standard_route routed.def false\nquit\n")
        start = time.perf_counter()
        printed = subprocess.run(["qrouter", "-nog", "-noc", "-s", "run.tcl"], cwd=folder, stdin=subprocess.DEVNULL,
                                 capture_output=True, text=True, check=True).stdout
        seconds = time.perf_counter() - start
        nets = re.search(r"^NETS.*^END NETS", (folder / "routed.def").read_text(), re.S | re.M)[0]
    failed = re.findall(r"No failed routes|Failed net routes: (\d+)", printed)[-1]
    return Result(len(re.findall(r"\brise\b", nets)), int(failed or 0), seconds)
