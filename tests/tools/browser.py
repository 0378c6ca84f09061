#!/usr/bin/env python3
"""Opens a page in headless Chromium and waits for each JavaScript expression to be true in turn.

Fails if one does not become true, if the page logs or throws anything, or if it fetches anything.
"""

import argparse
import base64
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

PATIENCE = 30  # seconds
HELPERS = """
const one = (selector) => document.querySelector(selector);
const all = (selector) => [...document.querySelectorAll(selector)];
const click = (selector) => !!one(selector) && !one(selector).click();
const choose = (name, value) => {
  const control = one(`.filters [name=${name}]`);
  if (control) control.value = value;
  return control?.dispatchEvent(new Event("input", { bubbles: true }));
};
"""


class Browser:
    """Speaks the DevTools protocol over a pipe, so that no port is opened."""

    def __init__(self, profile: str) -> None:
        flags = ["--headless", "--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage",
                 "--disable-background-networking", "--disable-component-update", "--no-first-run",
                 "--host-resolver-rules=MAP * ~NOTFOUND", "--remote-debugging-pipe"]
        self.process = subprocess.Popen(
            ["sh", "-c", 'exec chromium "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh", *flags,
             f"--user-data-dir={profile}"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.unread = b""
        self.calls = 0
        self.session: dict[str, str] = {}
        self.complaints: list[str] = []

    def receive(self) -> dict[str, Any]:
        assert self.process.stdout
        while b"\0" not in self.unread:
            more = os.read(self.process.stdout.fileno(), 1 << 20)
            if not more:
                sys.exit("Chromium has ended")
            self.unread += more
        text, self.unread = self.unread.split(b"\0", 1)
        return json.loads(text)

    def call(self, method: str, **params: Any) -> dict[str, Any]:
        assert self.process.stdin
        self.calls += 1
        request = {"id": self.calls, "method": method, "params": params, **self.session}
        self.process.stdin.write(json.dumps(request).encode() + b"\0")
        self.process.stdin.flush()
        while (message := self.receive()).get("id") != self.calls:
            event = message.get("method")
            fetches = event == "Network.requestWillBeSent" and message["params"]["type"] != "Document"
            if fetches or event in ("Runtime.exceptionThrown", "Log.entryAdded"):
                self.complaints.append(json.dumps(message))
        if "error" in message:
            sys.exit(f"{method}: {message['error']}")
        return message["result"]

    def open(self, options: argparse.Namespace) -> None:
        target = self.call("Target.createTarget", url="about:blank")["targetId"]
        attached = self.call("Target.attachToTarget", targetId=target, flatten=True)
        self.session = {"sessionId": attached["sessionId"]}
        for domain in ("Runtime", "Log", "Network"):
            self.call(f"{domain}.enable")
        self.call("Emulation.setDeviceMetricsOverride", width=options.width, height=options.height,
                  deviceScaleFactor=1, mobile=False)
        scheme = {"name": "prefers-color-scheme", "value": "dark" if options.dark else "light"}
        self.call("Emulation.setEmulatedMedia", features=[scheme])
        self.call("Emulation.setScriptExecutionDisabled", value=options.no_script)
        self.call("Page.navigate", url=options.page.resolve().as_uri())
        self.expect("location.protocol == 'file:' && document.readyState == 'complete'")

    def expect(self, expression: str) -> None:
        deadline = time.monotonic() + PATIENCE
        while not self.complaints:
            answer = self.call("Runtime.evaluate", expression=f"{{ {HELPERS} !!({expression}) }}")
            if answer["result"].get("value") is True:
                return
            if time.monotonic() > deadline:
                self.complaints.append(f"never true: {expression}: {answer['result']}")
            time.sleep(0.05)

    def close(self) -> None:
        self.session = {}
        self.call("Browser.close")
        self.process.wait()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("page", type=Path)
    parser.add_argument("expressions", nargs="*")
    parser.add_argument("--width", type=int, default=1200)
    parser.add_argument("--height", type=int, default=900)
    parser.add_argument("--dark", action="store_true")
    parser.add_argument("--no-script", action="store_true")
    parser.add_argument("--png", type=Path, help="where to put a screenshot")
    parser.add_argument("--pdf", type=Path, help="where to print to")
    options = parser.parse_intermixed_args()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        browser = Browser(profile)
        browser.open(options)
        for expression in options.expressions:
            browser.expect(expression)
        for path, method in ((options.png, "captureScreenshot"), (options.pdf, "printToPDF")):
            if path:
                path.write_bytes(base64.b64decode(browser.call(f"Page.{method}")["data"]))
        browser.close()
    sys.exit("\n".join(browser.complaints) or 0)


if __name__ == "__main__":
    main()
