"""What the tests of all reports share. The program's path is the first argument of the script."""

import atexit
import functools
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from browser import Browser

BINARY = Path(sys.argv[1]).resolve()
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")


@functools.cache
def shared_browser():
    profile = tempfile.mkdtemp()
    atexit.register(shutil.rmtree, profile, ignore_errors=True)
    browser = Browser(CHROMIUM, profile)
    atexit.register(browser.close)
    return browser


class PageTest(unittest.TestCase):
    """No page may fail, ask for anything, or make markup of a name."""

    @classmethod
    def setUpClass(cls):
        cls.folder = Path(tempfile.mkdtemp())
        cls.addClassCleanup(shutil.rmtree, cls.folder, ignore_errors=True)
        cls.browser = shared_browser()

    @classmethod
    def eblow(cls, *words):
        result = subprocess.run([BINARY, *words], cwd=cls.folder, capture_output=True, text=True)
        assert result.returncode == 0, result.stderr
        return result.stdout

    def tearDown(self):
        self.browser.settle()
        self.assertEqual(self.browser.events_named(
            "Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded"), [])
        requests = self.browser.events_named("Network.requestWillBeSent")
        urls = [one["request"]["url"] for one in requests]
        self.assertEqual([url for url in urls if not url.startswith("data:")],
                         [self.report.as_uri()])
        self.assertEqual(self.browser.evaluate("document.querySelectorAll('img, b, u').length"), 0)

    def show(self, name):
        self.report = self.folder / name
        self.browser.open(self.report)

    def search(self, text):
        self.browser.evaluate("{ const input = byId('search'); input.focus(); input.select() }")
        self.browser.call("Input.insertText", text=text)
        return self.browser.texts("#matches .name")

    def hover(self, right=0, view="#stencil"):
        x, y = self.browser.centre_of(view)
        self.browser.mouse("mouseMoved", x + right, y)
        return self.browser.texts("#tooltip .name")

    def choose(self, select, index):
        self.browser.evaluate(
            f"{{ const list = byId('{select}'); list.selectedIndex = {index}; list.onchange() }}")
        self.browser.settle()

    def numbers(self, selector):
        return [int(text.replace(",", "")) for text in self.browser.texts(selector)]

    def colours_in(self, view):
        """Whether it has the blue of characters, and the orange of shaped shots."""
        return self.browser.evaluate(f"""{{
            const canvas = byId('{view}').firstChild;
            const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
            copy.drawImage(canvas, 0, 0);
            const {{data}} = copy.getImageData(0, 0, canvas.width, canvas.height);
            [1, -1].map((sign) => data.some((red, i) =>
                i % 4 === 0 && data[i + 3] > 60 && sign * (data[i + 2] - red) > 150)) }}""")

    def sticking_out(self):
        return self.browser.evaluate(
            "[...document.querySelectorAll('html, .card, .scroll, .legend, aside')]"
            ".filter((one) => one.scrollWidth > one.clientWidth)"
            ".map((one) => one.outerHTML.slice(0, 60))")

    def narrow_to(self, width):
        self.browser.call("Emulation.setDeviceMetricsOverride", width=width, height=800,
                          deviceScaleFactor=1, mobile=False)
        self.addCleanup(self.browser.call, "Emulation.clearDeviceMetricsOverride")
