"""A number that a box or a grid cannot take as it was typed is not changed or dropped in silence."""

from playwright.sync_api import expect


def complaint(box):
    return box.evaluate("box => box.validationMessage")


def test_a_comma_in_a_number_box(buyer):
    buyer.go("Rules")
    box = buyer.page.locator("input[type=number]:visible:enabled").first
    for typed, said in (("2,5", "The comma was left out, so this is 25. For decimals, type a point."), ("25", "")):
        box.click()
        buyer.page.keyboard.press("ControlOrMeta+a")
        buyer.page.keyboard.type(typed)
        assert complaint(box) == said


def test_a_grid_keeps_its_cell_open_until_the_number_can_be_read(buyer):
    buyer.go("Data")
    buyer.enter_grid()
    buyer.keys(*["ArrowRight"] * 3, "Enter")
    editor = buyer.page.locator("#portal input")
    expect(editor).to_be_focused()
    editor.fill("1,07")
    buyer.keys("Enter", "Tab")
    expect(editor).to_be_focused()
    assert complaint(editor).startswith("This cannot be saved.")
    editor.fill("1.07")
    buyer.keys("Enter")
    expect(buyer.page.get_by_test_id("stDataFrame").last.locator("tbody tr").first).to_contain_text("1.07")
