"""What if priorities, the number of suppliers, the carbon price, duty or a supplier change?"""

import streamlit as st

from ui import session
from ui.explore import supplier_count, views
from ui.frame import controls, header, shell
from ui.shared import solving

shell.enter()
work = session.work()
controls.sidebar(work.dataset.problem)
header.bar()
view = views.chosen(work.dataset.problem)
with st.container(key="status-plan"):
    found = solving.solved(work.dataset.problem)
if found:
    view(work.dataset, found.result)
elif view is supplier_count.view:  # it sets her own limit aside, which may be why there is no plan
    supplier_count.view(work.dataset, None)
views.what_data_would_add(work.dataset.problem)
