"""What a buyer does in the browser."""

import re

from playwright.sync_api import expect

from tests.support.app_server import BROWSER_FLAGS, chromium_path

expect.set_options(timeout=60_000)


def launch(playwright):
    return playwright.chromium.launch(executable_path=chromium_path(), args=BROWSER_FLAGS)


def bound(name):
    """The selector of a control that shows a saved value. Its key is its name and a serial number."""
    return f'[class*="st-key-{name}--"]'


class Visitor:
    def __init__(self, browser, url, width=1366, height=768, **options):
        self.context = browser.new_context(viewport={"width": width, "height": height}, **options)
        self.requests = []
        self._pointed = None
        self.context.on("request", lambda request: self.requests.append(request.url))
        self.page = self.context.new_page()
        self.page.set_default_timeout(60_000)
        self.page.goto(url)

    def settle(self):
        """Wait until the script has run to its end and stayed there, and no draft is on show."""
        quiet = 0
        while quiet < 3:
            expect(self.page.locator('[class*="st-key-draft-"]')).to_have_count(0)
            expect(self.page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
            self.page.wait_for_timeout(100)
            state = self.page.get_by_test_id("stApp").get_attribute("data-test-script-state")
            quiet = quiet + 1 if state == "notRunning" else 0
        expect(self.page.locator("[data-testid=stException], .st-key-fault")).to_have_count(0)

    def sees(self, text, within="body"):
        expect(self.page.locator(within).first).to_contain_text(text)

    def activate(self, control):
        control.click()

    def reach(self, control):
        control.click()

    def go(self, title):
        self.settle()
        link = self.page.get_by_role("link", name=title, exact=True).last
        if not link.is_visible():  # a narrow window folds the last pages into a menu
            self.activate(self.page.get_by_test_id("stTopNavSection").last)
            link = self.page.get_by_test_id("stTopNavPopover").get_by_text(title, exact=True)
        self.activate(link)
        self.page.wait_for_url(re.compile(rf"/{'' if title == 'Plan' else title.lower()}(\?.*)?$"))
        self.settle()

    def click(self, name, role="button", exact=False):
        self.activate(self.page.get_by_role(role, name=name, exact=exact).last)
        self.settle()

    def press(self, text):
        """A tab, pill or expander, by the words on it."""
        self.activate(self.page.locator("button, summary").filter(has=self.page.get_by_text(text, exact=True)).first)
        self.settle()

    def upload(self, *paths, adding=False):
        self.settle()
        uploader = self.page.locator(".st-key-compact_add") if adding else self.page.get_by_test_id("stFileUploader")
        with self.page.expect_file_chooser() as chooser:
            self.activate(uploader.locator("button").first)
        chooser.value.set_files(paths)
        self.sees(paths[0].name)
        expect(self.page.get_by_test_id("stFileChip")).to_have_count(0)
        self.settle()

    def download(self, name, path):
        with self.page.expect_download() as download:
            self.activate(self.page.get_by_role("button", name=name).last)
        download.value.save_as(path)
        return path

    def choose(self, label, option):
        box = self.page.get_by_role("combobox", name=label, exact=True).last
        self.reach(box)
        self.page.keyboard.press("ControlOrMeta+a")
        self.page.keyboard.type(option)
        self.pick(self.page.get_by_role("option", name=option, exact=True))
        self.page.evaluate("document.activeElement.blur()")
        self.settle()

    def pick(self, option):
        option.click()

    def switch(self, name):
        self.page.locator(f"{bound(name)} label").click()
        self.settle()

    def type(self, label, text):
        box = self.page.get_by_label(label, exact=True).and_(self.page.locator("input")).last
        self.reach(box)
        self.page.keyboard.press("ControlOrMeta+a")
        self.page.keyboard.type(text)
        self.page.keyboard.press("Enter")
        self.settle()

    def drag(self, goal, rank, settle=True):
        """Drag a priority slider with the mouse. The first rank is at the right end."""
        slider = self.page.locator(bound(f"priority-{goal}"))
        thumb, track = slider.get_by_test_id("stSliderThumbValue").bounding_box(), slider.bounding_box()
        y = thumb["y"] + thumb["height"] + 6
        self.page.mouse.move(thumb["x"] + thumb["width"] / 2, y)
        self.page.mouse.down()
        self.page.mouse.move(track["x"] + 6 + (track["width"] - 12) * (4 - rank) / 3, y, steps=4)
        self.page.mouse.up()
        if settle:
            self.settle()

    def enter_grid(self):
        """Select the grid's first cell."""
        self.page.get_by_test_id("stDataFrame").last.click(position={"x": 110, "y": 50})

    def keys(self, *keys):
        for key in keys:
            self.page.wait_for_timeout(100)
            self.page.keyboard.press(key)

    def fill_cell(self, text):
        """Type into the selected cell. The selection then moves down."""
        self.keys("Enter")
        editor = self.page.locator("#portal input, #portal textarea").first
        expect(editor).to_be_focused()
        editor.fill(text)  # in one go: the editor selects its text a moment after it opens
        self.keys("Enter")
        self.page.wait_for_timeout(300)
        self.settle()

    def edit_cell(self, row, column, text):
        """Both count from 0, and column 0 is the first after the row numbers."""
        self.enter_grid()
        self.keys(*["ArrowDown"] * row, *["ArrowRight"] * column)
        self.fill_cell(text)

    def point_at(self, cell):
        """Select a cell of the uploaded sheet, such as "C4". Only filled rows and columns count."""
        on_first_cell, self._pointed = self._pointed == "A1", cell  # a second click would open the selected cell
        grid, position = self.page.get_by_test_id("stDataFrame").first, {"x": 70, "y": 80 if on_first_cell else 50}
        grid.hover(position=position)  # the grid ignores a click that comes with no movement before it
        self.page.wait_for_timeout(200)
        grid.click(position=position)
        self.keys(*["ArrowUp"] * on_first_cell)
        self.keys(*["ArrowRight"] * (ord(cell[0]) - ord("A")), *["ArrowDown"] * (int(cell[1:]) - 1))
        self.page.wait_for_timeout(400)
        self.settle()

    def answer(self, question, option):
        self.activate(self.page.locator(f".st-key-answer-{question}-{option} button").first)
        self.settle()

    def link(self):
        self.page.wait_for_url(re.compile(r"w=[0-9a-f]{32}"))
        return self.page.url

    def awards(self):
        """The rows in view, as the grid tells them to a screen reader."""
        return self.page.locator(".st-key-awards tbody tr")

    def expects_primaries(self, *suppliers):
        self.expects_awards("Supplier", *suppliers)

    def expects_awards(self, heading, *texts):
        # Found and counted in one step, since the grid may be drawn anew between two.
        column = self.page.wait_for_function(
            """heading => [...document.querySelectorAll(".st-key-awards thead th")]
                .findIndex(cell => cell.textContent === heading) + 1""",
            arg=heading,
        ).json_value()
        expect(self.awards().locator(f"td:nth-child({column})")).to_contain_text(list(texts))

    def open_award(self, row):
        """Counted from 0, as the grid is sorted."""
        self.click_in_awards(60, 51 + 32 * row)
        expect(self.page.get_by_role("dialog")).to_be_visible()
        self.settle()

    def click_in_awards(self, x, y):
        grid = self.page.locator(".st-key-awards").get_by_test_id("stDataFrame")
        grid.hover(position={"x": x, "y": y})  # the grid ignores a click that comes with no movement before it
        self.page.wait_for_timeout(200)
        grid.click(position={"x": x, "y": y})

    def decide(self, supplier, button):
        """Pin, Unpin, Reject or Restore, in the open dialog."""
        row = self.page.locator('[class*="st-key-bid-row-"]').filter(has_text=supplier)
        row.get_by_role("button", name=button).last.click()
        expect(self.page.get_by_role("dialog")).to_have_count(0)
        self.settle()


class KeyboardVisitor(Visitor):
    """Never touches the mouse."""

    def reach(self, control):
        expect(control).to_be_attached()
        ahead = "el => document.activeElement.compareDocumentPosition(el) & Node.DOCUMENT_POSITION_FOLLOWING"
        for _ in range(200):
            if control.evaluate("el => el.contains(document.activeElement)"):
                return
            beside = control.evaluate("el => el.role == 'radio' && el.parentElement.contains(document.activeElement)")
            self.page.keyboard.press("ArrowRight" if beside else "Tab" if control.evaluate(ahead) else "Shift+Tab")
        raise AssertionError(f"The keyboard cannot reach {control}")

    def activate(self, control):
        self.reach(control)
        self.page.keyboard.press("Enter")

    def pick(self, option):
        expect(option).to_be_visible()
        for _ in range(20):
            if option.get_attribute("data-focused"):
                break
            self.keys("ArrowDown")
        self.keys("Enter")

    def switch(self, name):
        self.reach(self.page.locator(f"{bound(name)} input"))
        self.keys("Space")
        self.settle()

    def drag(self, goal, rank, settle=True):
        self.reach(self.page.locator(bound(f"priority-{goal}")).get_by_role("slider"))
        self.keys("End", *["ArrowLeft"] * (rank - 1))
        self.page.wait_for_timeout(400)
        self.settle()

    def enter_grid(self):
        self.reach(self.page.get_by_test_id("stDataFrame").last.get_by_test_id("data-grid-canvas"))
        self.keys("ControlOrMeta+Home", "ArrowRight")
