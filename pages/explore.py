"""What if priorities, the number of suppliers, the carbon price, duty or a supplier change?"""

import streamlit as st

from ui import session, show
from ui.explore import carbon, duty, failure, frontier, priorities, supplier_count, transport
from ui.frame import controls, header, shell
from ui.shared import solving

VIEWS = {
    "Do my priorities matter?": priorities.view,
    "What does improvement cost?": frontier.view,
    "How many suppliers do we need?": supplier_count.view,
    "Dearer carbon?": carbon.view,
    "What if duty changes?": duty.view,
    "A supplier fails?": failure.view,
    "Another mode?": transport.view,
}

shell.enter()
work = session.work()
controls.sidebar(work.dataset.problem)
header.bar()

view = show.tabs(VIEWS, "question")
with st.container(key="status-plan"):
    found = solving.solved(work.dataset.problem)
if found:
    view(work.dataset, found.result)
elif view is supplier_count.view:  # it sets her own limit aside, which may be why there is no plan
    supplier_count.view(work.dataset, None)
