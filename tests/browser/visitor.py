"""Serves the playground's folder on this machine, and visits it in a headless Chromium."""

import base64
import contextlib
import functools
import http.server
import json
import pathlib
import tempfile
import threading
import time
import zlib

from chromium import PATIENCE, Chromium

CONTROL = 2
KEY_CODES = {"Backspace": 8, "Tab": 9, "Enter": 13}


class Files(http.server.SimpleHTTPRequestHandler):
    """A plain file server. It does not know the type of WebAssembly, as some do not."""

    extensions_map = {".wasm": "application/octet-stream"}

    def log_message(self, *_):
        pass


class Visitor(Chromium):
    """A tab on the playground. `problems` collects errors, and requests that leave the site."""

    site = "nowhere"

    def receive(self):
        message = super().receive()
        is_own = lambda problem: isinstance(problem, str) and problem.startswith((self.site, "data:", "blob:"))
        self.problems = [problem for problem in self.problems if not is_own(problem)]
        return message

    def visit(self, url=None):
        """Loads the page afresh, and waits for its verdicts."""
        for address in ["about:blank", url or self.site]:
            self.url, self.loaded = address, False
            self.call("Page.navigate", url=address)
            while not self.loaded:
                self.receive()
        self.wait("!location.hash")
        self.wait_for_results()

    def wait(self, condition):
        """Gives the value of an expression once it is true."""
        end = time.monotonic() + PATIENCE
        while not (value := self.evaluate(condition)):
            assert time.monotonic() < end, (condition, self.evaluate("document.body.innerText"), self.problems)
            time.sleep(0.02)
        return value

    def wait_for_results(self):
        """Waits until the results are those of the text, and complete."""
        self.wait('!document.body.classList.contains("stale") && document.querySelector("[aria-busy=false]") !== null')

    def texts(self, selector):
        return self.evaluate(f"[...document.querySelectorAll({json.dumps(selector)})].map(own => own.textContent)")

    def wait_for(self, selector, text=""):
        """Waits until an element has this text in it, and gives all its text."""
        everything = f"[...document.querySelectorAll({json.dumps(selector)})]"
        return self.wait(
            f"{everything}.map(own => own.textContent + ' ').find(own => own.includes({json.dumps(text)}))"
        )

    def stroke(self, key, modifiers=0):
        own = {"key": key, "windowsVirtualKeyCode": KEY_CODES.get(key) or ord(key.upper()), "modifiers": modifiers}
        self.call("Input.dispatchKeyEvent", type="keyDown", text="\r" if key == "Enter" else "", **own)
        self.call("Input.dispatchKeyEvent", type="keyUp", **own)

    def escape(self):
        """The key may close the frame that has it, so no answer is awaited."""
        self.send("Input.dispatchKeyEvent", {"type": "keyDown", "key": "Escape", "windowsVirtualKeyCode": 27})

    def type(self, text):
        """Types a character at a time."""
        for character in text:
            self.call("Input.dispatchKeyEvent", type="keyDown", key=character, text=character)
            self.call("Input.dispatchKeyEvent", type="keyUp", key=character)

    def paste(self, text):
        """Puts a text in the place of the editor's."""
        self.evaluate('document.querySelector(".cm-content").focus()')
        self.stroke("a", CONTROL)
        self.evaluate(f"""{{
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", {json.dumps(text)});
            document.activeElement.dispatchEvent(new ClipboardEvent("paste", {{ clipboardData, bubbles: true }}));
        }}""")

    def written(self):
        """The lines of the editor that are in view, without the verdicts."""
        return self.evaluate("""[...document.querySelectorAll(".cm-line")].map((line) =>
            [...line.childNodes].filter((part) => !part.matches?.(".badge, .cm-placeholder"))
                .map((part) => part.textContent).join("")).join("\\n")""")

    def link(self, text):
        """A link as the documentation describes it."""
        packer = zlib.compressobj(wbits=-15)
        packed = packer.compress(text.encode()) + packer.flush()
        return f"{self.site}#v1={base64.urlsafe_b64encode(packed).decode().rstrip('=')}"

    @contextlib.contextmanager
    def in_frame(self):
        """Turns to the frame of the explanation, which is a process of its own."""
        outer, end = self.session, time.monotonic() + PATIENCE
        is_frame = lambda target: target["url"].startswith(f"{self.site}frame.html")
        while not (frames := list(filter(is_frame, self.call("Target.getTargets")["targetInfos"]))):
            assert time.monotonic() < end, self.texts("dialog")
            time.sleep(0.02)
        self.session = self.call("Target.attachToTarget", targetId=frames[0]["targetId"], flatten=True)["sessionId"]
        try:
            for domain in ["Runtime", "Log"]:
                self.call(f"{domain}.enable")
            yield
        finally:
            self.session = outer


@contextlib.contextmanager
def visiting(folder):
    """Gives a visitor with a new profile. The site lies below the server's root, as it may anywhere."""
    folder = pathlib.Path(folder).resolve()
    if not (folder / "index.html").exists():
        raise SystemExit(f"{folder} has no site; `npm --prefix web run build` makes it")
    files = functools.partial(Files, directory=folder.parent)
    with (
        http.server.ThreadingHTTPServer(("127.0.0.1", 0), files) as server,
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile,
        Visitor(profile) as visitor,
    ):
        threading.Thread(target=server.serve_forever, daemon=True).start()
        visitor.site = f"http://127.0.0.1:{server.server_port}/{folder.name}/"
        try:
            yield visitor
        finally:
            server.shutdown()
