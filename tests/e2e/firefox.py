"""Drives a headless Firefox over WebDriver BiDi, with the calls of `browser.Browser` that need no fingers."""
import base64
import json
import shutil
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

import websocket

from product import tool

PATIENCE_S = 300
# As WebDriver numbers them.
KEYS = {"Tab": "\ue004", "Enter": "\ue006", "Escape": "\ue00c", "PageUp": "\ue00e", "PageDown": "\ue00f", "End": "\ue010", "Home": "\ue011",
        "ArrowLeft": "\ue012", "ArrowUp": "\ue013", "ArrowRight": "\ue014", "ArrowDown": "\ue015"}
# The page is a file, and Firefox is to ask no server for anything else.
SETTINGS = 'user_pref("network.dns.disabled", true);\nuser_pref("general.smoothScroll", false);\n'


class Firefox:
    def __init__(self) -> None:
        self.profile = Path(tempfile.mkdtemp())
        (self.profile / "user.js").write_text(SETTINGS)
        self.process = subprocess.Popen([tool("firefox-esr"), "--headless", "--no-remote", "--profile", self.profile, "--remote-debugging-port=0"],
                                        stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, env={"HOME": str(self.profile), "PATH": "/usr/bin"})
        address, deadline = self.profile / "WebDriverBiDiServer.json", time.monotonic() + PATIENCE_S
        while not (address.exists() and address.read_text().endswith("}")):
            if self.process.poll() is not None or time.monotonic() > deadline:
                self.process.kill()
                raise RuntimeError("Firefox does not start")
            time.sleep(0.1)
        self.socket = websocket.create_connection(f"ws://127.0.0.1:{json.loads(address.read_text())['ws_port']}/session", PATIENCE_S,
                                                  suppress_origin=True, http_no_proxy=["127.0.0.1"])
        self.count = 0
        self.thrown: list[Any] = []
        self.send("session.new", capabilities={})
        self.send("session.subscribe", events=["log.entryAdded"])
        self.context = self.send("browsingContext.create", type="tab")["context"]

    def close(self) -> None:
        self.send("browser.close")
        self.socket.close()
        self.process.wait()
        shutil.rmtree(self.profile, ignore_errors=True)

    def send(self, method: str, **params: Any) -> Any:
        self.count += 1
        self.socket.send(json.dumps({"id": self.count, "method": method, "params": params}))
        while (message := json.loads(self.socket.recv())).get("id") != self.count:
            if message.get("params", {}).get("type") == "javascript":
                self.thrown.append(message["params"])
        if "error" in message:
            raise RuntimeError(f"{method}: {message}")
        return message["result"]

    def errors(self) -> list[Any]:
        """What the page's script has thrown since it was opened."""
        return self.thrown

    def open(self, path: Path, width: int = 1400, height: int = 900) -> None:
        self.send("browsingContext.setViewport", context=self.context, viewport={"width": width, "height": height})
        self.thrown.clear()
        self.send("browsingContext.navigate", context=self.context, url=path.as_uri(), wait="complete")

    def value(self, expression: str) -> Any:
        """Evaluated once the page has drawn what was done to it."""
        drawn = "new Promise((done) => requestAnimationFrame(() => setTimeout(done)))"
        answer = self.send("script.evaluate", expression=f"{drawn}.then(() => JSON.stringify(({expression}) ?? null))",
                           target={"context": self.context}, awaitPromise=True)
        if answer["type"] != "success":
            raise RuntimeError(f"{expression[:200]}: {answer['exceptionDetails']['text']}")
        return json.loads(answer["result"]["value"])

    def box(self, selector: str) -> Any:
        return self.value(f"document.querySelector({json.dumps(selector)}).getBoundingClientRect()")

    def middle(self, selector: str) -> dict[str, float]:
        """Of an element, which is first scrolled into view."""
        self.value(f"document.querySelector({json.dumps(selector)}).scrollIntoView({{block: 'nearest'}})")
        box = self.box(selector)
        return {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2}

    def act(self, kind: str, *actions: dict[str, Any]) -> None:
        self.send("input.performActions", context=self.context, actions=[{"type": kind, "id": kind, "actions": actions}])

    def click_at(self, x: float, y: float) -> None:
        self.act("pointer", {"type": "pointerMove", "x": round(x), "y": round(y)}, {"type": "pointerDown", "button": 0}, {"type": "pointerUp", "button": 0})

    def click(self, selector: str) -> None:
        self.click_at(**self.middle(selector))

    def press(self, *keys: str) -> None:
        self.act("key", *({"type": kind, "value": KEYS.get(key, key)} for key in keys for kind in ("keyDown", "keyUp")))

    def pdf(self) -> bytes:
        return base64.b64decode(self.send("browsingContext.print", context=self.context, page={"width": 21, "height": 29.7})["data"])
