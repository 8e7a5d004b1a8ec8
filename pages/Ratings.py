"""The paper's recommender experiment, on real films or a visitor's own ratings."""

import streamlit as st

from spectral.ui import widgets
from spectral.ui.frame import start_page
from spectral.ui.ratings import comparison, item_graph, source, visitor

SECTIONS = {
    "Rate them yourself": visitor.rate,
    "The graph": item_graph.item_graph,
    "Learners compared": comparison.comparison,
    "Eigenvectors": item_graph.eigenvectors,
    "Neighbours": item_graph.neighbours,
}

session = start_page("Ratings")
side, board = st.columns([1, 3.2], gap="medium")
with side:
    workbench = source.choose_ratings(session)
with board, widgets.refusals():
    section = widgets.section("View", list(SECTIONS), "ratings-view")
    with st.container(key="ratings-progress"):
        bench = workbench()
    with side:
        source.notes(bench)
    SECTIONS[section](session, bench)
