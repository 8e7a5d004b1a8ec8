"""Pick, build, upload or edit a graph, and choose its rewards."""

import streamlit as st

from spectral.scenario.choices import PICTURE_TITLES
from spectral.ui import editor, graph_view, widgets
from spectral.ui.frame import start_page
from spectral.ui.upload import upload

VIEWS = {
    "rewards": graph_view.rewards_map,
    "drag": graph_view.draggable,
    "edit": editor.canvas,
    "table": editor.edge_table,
    "degrees": graph_view.degrees,
}

session = start_page("Graph", before=editor.take_edits)
settings, picture, own = st.columns([3, 6.2, 3.2], gap="medium")
with settings:
    widgets.graph_choice(session)
    widgets.graph_settings(session)
    widgets.reward_settings(session)
    with st.expander("More"):
        widgets.rare_settings(session)
    st.button("Draw a graph from nothing", on_click=editor.start_from_nothing, args=(session,))
    graph_view.remarks(session.problem)
with own:
    upload(session)
    graph_view.downloads(session.problem)
with picture, st.container(gap="xsmall"):
    graph_view.figures(session)
    widgets.switch(session, "picture", PICTURE_TITLES)
    VIEWS[session.settings.picture](session)
    graph_view.verdict(session.problem)
