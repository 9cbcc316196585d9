# RUN: %python %s %t
"""The HTML page, used with mouse and keyboard in headless Chromium."""

import unittest

from browser import Browser
from harness import ROOT, main, numan, write

MERGE = str(ROOT / "docs/examples/merge.c")


class Page(unittest.TestCase):
    browser: Browser

    @classmethod
    def setUpClass(cls) -> None:
        cls.browser = Browser()
        cls.addClassCleanup(cls.browser.close)

    def open(self, *arguments: str) -> Browser:
        page = self.id() + ".html"
        numan(*arguments, "--format", "html", "-o", page)
        self.browser.open(page)
        return self.browser

    def tearDown(self) -> None:
        self.assertEqual(self.browser.seen("Runtime.exceptionThrown"), [])
        self.assertEqual(len(self.browser.seen("Network.requestWillBeSent")), 1)

    def line(self) -> int:
        return int(self.browser.evaluate("document.querySelector('.row.current').dataset.line"))

    def test_invariants_by_mouse_and_keyboard(self) -> None:
        page = self.open(MERGE)
        self.assertEqual(self.line(), 16)
        self.assertIn("out of bounds", page.texts("#line .card")[0])
        page.click(".row[data-line='6']")
        self.assertIn("k == i + j", "".join(page.texts("#line .formula")))
        page.press("ArrowDown")
        page.press("j")
        self.assertEqual(self.line(), 8)
        self.assertEqual(len(page.texts("#line .card.safe")), 2)
        page.press("n")
        self.assertEqual(self.line(), 16)

    def test_plot_projects_the_third_variable_out(self) -> None:
        page = self.open(MERGE)
        page.click(".row[data-line='6']")
        page.evaluate("""document.querySelectorAll('.axes select').forEach((picker, axis) => {
            picker.value = ['i', 'k'][axis];
            picker.dispatchEvent(new Event('change'));
        })""")
        self.assertIn("↑ k", page.texts(".plot text"))
        # i <= k <= i + 60 is a band: it has the middle of the plot, and not two of its corners.
        inside = page.evaluate("""[[152, 105], [40, 30], [264, 180]].map(([x, y]) =>
            document.querySelector('.plot polygon').isPointInFill(new DOMPoint(x, y)))""")
        self.assertEqual(inside, [True, False, False])

    def test_filters_graph_and_themes(self) -> None:
        page = self.open(MERGE)
        self.assertEqual(len(page.texts("#list .safe")), 8)
        page.click("#statuses .safe")
        self.assertEqual(page.texts("#list .safe") + page.texts("#source .check.safe"), [])
        page.click("#kinds button")
        self.assertEqual(page.texts("#list button"), [])
        page.press("g")
        self.assertGreaterEqual(len(page.texts(".flow path.back")), 3)
        self.assertIn("line 16", page.texts(".flow .current")[0])
        self.assertIn("left[i - 1]", "".join(page.texts(".flow text")))
        background = "getComputedStyle(document.body).backgroundColor"
        page.prefer("light")
        light = page.evaluate(background)
        page.prefer("dark")
        self.assertNotEqual(page.evaluate(background), light)
        page.press("t")
        self.assertEqual(page.evaluate(background), light)

    def test_causes_search_and_suppressions(self) -> None:
        filler = "// filler\n" * 100
        page = self.open(write("causes.c", f"""int any(void), a[4];\nint main(void) {{
            {"a[any()] = 0;" * 30}
            a[any()] = 1; // numan: ignore[bounds]
            {filler} a[any()] = 2;
            {filler} return a[4];\n{filler}}}"""))
        self.assertEqual(self.line(), 206)
        self.assertIn("32 alarms", page.texts("#causes button")[1])
        self.assertEqual(len(page.texts("#list .excused")), 1)
        page.press("n")
        page.press("n")
        self.assertEqual(self.line(), 105)
        for pane, low, high in (("#source", 0.4, 0.6), ("#list", 0, 1)):
            share = page.evaluate(f"""(([item, pane]) => (item.y - pane.y) / pane.height)(
                ['{pane} .current', '{pane}'].map(s =>
                  document.querySelector(s).getBoundingClientRect()))""")
            self.assertTrue(low <= share < high, (pane, share))
        page.click("#causes button")
        self.assertEqual((len(page.texts("#list button")), self.line()), (1, 206))
        page.press("/")
        page.call("Input.insertText", text="= 2")
        page.press("Enter")
        self.assertEqual(self.line(), 105)

    def test_source_and_names_stay_text(self) -> None:
        markup = "</script><!--<script><img src=x onerror=document.title=1>"
        name = write("<img src=x>&lt;.c", f"""int any(void); // {markup}
int main(void) {{ int __proto__ = 2; return "{markup}"[any() + __proto__]; }}\n""")
        page = self.open(name)
        self.assertEqual(page.evaluate("[document.images.length, document.scripts.length]"), [0, 2])
        self.assertIn(markup, page.texts(".row")[0])
        self.assertEqual(page.texts("#file option"), [name])
        page.click("#tab-notes")
        self.assertIn("'any' has no body", page.texts("#notes")[0])

    def test_a_long_file_is_drawn_in_part(self) -> None:
        page = self.open(write("long.c", "int a[1];\nint main(void) { return a[1]; }\n"
                               + "// filler\n" * 20000))
        page.press("End")
        self.assertEqual(self.line(), 20002)
        self.assertLess(len(page.texts(".row")), 600)


main()
