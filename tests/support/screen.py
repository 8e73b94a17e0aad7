"""What the browser shows, and what the server has saved. The two can differ, which no test without a browser sees."""

from data.workspaces.store import Store
from data.workspaces.workspace import Workspace

READ_CONTROLS = """() => Object.fromEntries([...document.querySelectorAll('input[aria-label]')].map(input => {
    const thumb = input.closest('[data-testid=stSlider]')?.querySelector('[data-testid=stSliderThumbValue]')
    const value = thumb ? thumb.textContent.trim() : input.type == 'checkbox' ? input.checked : input.value
    return [input.getAttribute('aria-label'), value]
}))"""


def shows(buyer, expected):
    buyer.settle()
    for _ in range(100):  # the code for a kind of control is fetched when it is first drawn
        found = buyer.page.evaluate(READ_CONTROLS)
        shown = {label: found.get(label) for label in expected}
        if shown == expected:
            break
        buyer.page.wait_for_timeout(100)
    assert shown == expected


def saved(buyer, server):
    return Workspace.open(Store(server.home / "workspaces.sqlite"), buyer.link()[-32:])
