"""Drives headless Chromium through its debugging pipe, so that nothing listens on a port."""

import base64
import json
import os
import subprocess
import tempfile
from pathlib import Path

FLAGS = """--headless --no-sandbox --disable-gpu --disable-dev-shm-usage --remote-debugging-pipe --no-first-run
--disable-background-networking --disable-component-update""".split()


class Browser:
    """`faults` has what a page wrote to the console or threw, and `requests` all that it asked for."""

    def __init__(self):
        self.faults, self.requests, self.calls, self.pending, self.session = [], [], 0, b"", None
        self.profile = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        # Chromium reads from descriptor 3 and writes to 4.
        words = ["sh", "-c", 'exec chromium "$@" 3<&0 4>&1 >/dev/null 2>&1 </dev/null', "-", *FLAGS]
        words += [f"--user-data-dir={self.profile.name}", "--host-resolver-rules=MAP * ~NOTFOUND"]
        self.process = subprocess.Popen(words, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0)
        target = self.call("Target.createTarget", url="about:blank")["targetId"]
        self.session = self.call("Target.attachToTarget", targetId=target, flatten=True)["sessionId"]
        for domain in ("Page", "Runtime", "Log", "Network"):
            self.call(f"{domain}.enable")

    def __enter__(self):
        return self

    def __exit__(self, *failure):
        self.process.terminate()
        self.process.wait()
        self.profile.cleanup()

    def listen(self):
        while b"\0" not in self.pending:
            more = os.read(self.process.stdout.fileno(), 1 << 20)
            assert more, "Chromium has ended"
            self.pending += more
        text, self.pending = self.pending.split(b"\0", 1)
        message = json.loads(text)
        if message.get("method") in ("Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded"):
            self.faults.append(message["params"])
        if message.get("method") == "Network.requestWillBeSent":
            self.requests.append(message["params"]["request"]["url"][:200])
        return message

    def call(self, method, **params):
        self.calls += 1
        message = dict(
            id=self.calls, method=method, params=params, **dict(sessionId=self.session) if self.session else {}
        )
        self.process.stdin.write(json.dumps(message).encode() + b"\0")
        while (answer := self.listen()).get("id") != self.calls:
            pass
        assert "error" not in answer, answer
        return answer["result"]

    def open(self, page, width=1100, height=900):
        self.faults, self.requests = [], []
        self.call(
            "Emulation.setDeviceMetricsOverride", width=width, height=height, deviceScaleFactor=1, mobile=width < 500
        )
        self.call("Page.navigate", url=Path(page).resolve().as_uri())
        self.value("new Promise(done => document.readyState == 'complete' ? done() : addEventListener('load', done))")

    def value(self, expression):
        answer = self.call("Runtime.evaluate", expression=expression, awaitPromise=True, returnByValue=True)
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")

    def texts(self, selector):
        return self.value(f"[...document.querySelectorAll({json.dumps(selector)})].map(one => one.textContent)")

    def click(self, selector):
        """With the mouse, on the middle of the element or on the outline of a shape."""
        x, y = self.value(
            f"""(async one => {{
                one.scrollIntoView({{block: 'center', inline: 'center'}});
                // Chromium drops a click on a page that it has not yet painted.
                for (const frame of [1, 2, 3]) await new Promise(requestAnimationFrame);
                const box = one.getBoundingClientRect();
                const p = one.getPointAtLength?.(one.getTotalLength() / 2).matrixTransform(one.getScreenCTM());
                return p ? [p.x, p.y] : [box.x + box.width / 2, box.y + box.height / 2];
            }})(document.querySelector({json.dumps(selector)}))"""
        )
        for kind in ("mousePressed", "mouseReleased"):
            self.call("Input.dispatchMouseEvent", type=kind, x=x, y=y, button="left", clickCount=1)

    def press(self, key):
        code, text = dict(Tab=(9, ""), Enter=(13, "\r"))[key]
        self.call("Input.dispatchKeyEvent", type="keyDown", key=key, windowsVirtualKeyCode=code, text=text)
        self.call("Input.dispatchKeyEvent", type="keyUp", key=key, windowsVirtualKeyCode=code)

    def save(self, file):
        """Writes the whole page as a picture, or prints it."""
        if str(file).endswith(".pdf"):
            return Path(file).write_bytes(base64.b64decode(self.call("Page.printToPDF")["data"]))
        width, height = self.value("[innerWidth, document.documentElement.scrollHeight]")
        clip = dict(x=0, y=0, width=width, height=height, scale=1)
        shot = self.call("Page.captureScreenshot", captureBeyondViewport=True, clip=clip)
        Path(file).write_bytes(base64.b64decode(shot["data"]))
