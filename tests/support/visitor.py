"""What a buyer does in the browser."""

import re

from playwright.sync_api import expect

from tests.support.app_server import BROWSER_FLAGS, chromium_path

expect.set_options(timeout=60_000)


def launch(playwright):
    return playwright.chromium.launch(executable_path=chromium_path(), args=BROWSER_FLAGS)


class Visitor:
    def __init__(self, browser, url, width=1366, height=768, **options):
        self.context = browser.new_context(viewport={"width": width, "height": height}, **options)
        self.requests = []
        self.context.on("request", lambda request: self.requests.append(request.url))
        self.page = self.context.new_page()
        self.page.set_default_timeout(60_000)
        self.page.goto(url)

    def settle(self):
        """Wait until the script has run to its end and stayed there."""
        quiet = 0
        while quiet < 3:
            expect(self.page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
            self.page.wait_for_timeout(100)
            state = self.page.get_by_test_id("stApp").get_attribute("data-test-script-state")
            quiet = quiet + 1 if state == "notRunning" else 0
        expect(self.page.get_by_test_id("stException")).to_have_count(0)

    def sees(self, text, within="body"):
        expect(self.page.locator(within).first).to_contain_text(text)

    def go(self, title):
        self.settle()
        self.page.get_by_test_id("stTopNavLink").filter(has_text=title).last.click()
        self.page.wait_for_url(re.compile(rf"/{'' if title == 'Plan' else title.lower()}(\?.*)?$"))
        self.settle()

    def click(self, name, role="button", exact=False):
        self.page.get_by_role(role, name=name, exact=exact).last.click()
        self.settle()

    def press(self, text):
        """A tab, pill or toggle, by the words on it."""
        self.page.get_by_test_id("stMain").get_by_text(text, exact=True).first.click()
        self.settle()

    def upload(self, path):
        self.settle()
        self.page.locator("input[type=file]").set_input_files(path)
        self.sees(path.name)
        expect(self.page.get_by_test_id("stFileChip")).to_have_count(0)
        self.settle()

    def download(self, name, path):
        with self.page.expect_download() as download:
            self.page.get_by_role("button", name=name).last.click()
        download.value.save_as(path)
        return path

    def choose(self, label, option):
        box = self.page.get_by_role("combobox", name=label, exact=True).last
        box.click()
        box.fill(option)
        self.page.get_by_role("option", name=option, exact=True).click()
        self.page.evaluate("document.activeElement.blur()")
        self.settle()

    def type(self, label, text):
        box = self.page.get_by_label(label, exact=True).and_(self.page.locator("input")).last
        box.fill(text)
        box.press("Enter")
        self.settle()

    def drag(self, goal, rank, settle=True):
        """Drag a priority slider with the mouse. The first rank is at the right end."""
        slider = self.page.locator(f".st-key-priority-{goal}")
        thumb, track = slider.get_by_test_id("stSliderThumbValue").bounding_box(), slider.bounding_box()
        y = thumb["y"] + thumb["height"] + 6
        self.page.mouse.move(thumb["x"] + thumb["width"] / 2, y)
        self.page.mouse.down()
        self.page.mouse.move(track["x"] + 6 + (track["width"] - 12) * (4 - rank) / 3, y, steps=4)
        self.page.mouse.up()
        if settle:
            self.settle()

    def edit_cell(self, row, column, text):
        """Type into the grid. Both count from 0, and column 0 is the first after the row numbers."""
        grid = self.page.get_by_test_id("stDataFrame").last
        grid.scroll_into_view_if_needed()
        grid.click(position={"x": 110, "y": 50})
        for key in ["ArrowDown"] * row + ["ArrowRight"] * column + ["Enter"]:
            self.page.wait_for_timeout(120)
            self.page.keyboard.press(key)
        field = self.page.locator("#portal input, #portal textarea").first
        field.fill(text)
        self.page.wait_for_timeout(150)
        field.press("Enter")
        self.page.wait_for_timeout(300)
        self.settle()

    def link(self):
        self.page.wait_for_url(re.compile(r"w=[0-9a-f]{32}"))
        return self.page.url

    def awards(self):
        return self.page.locator(".ss-awards tbody tr")

    def expects_primaries(self, *suppliers):
        expect(self.awards().locator("td:nth-child(2)")).to_contain_text(list(suppliers))
