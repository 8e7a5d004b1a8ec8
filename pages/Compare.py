"""Experiments over many seeds: on the current graph, and the paper's own."""

import streamlit as st

from spectral.ui import widgets
from spectral.ui.compare import inputs, learners, one_setting, paper, sweep
from spectral.ui.frame import start_page

SECTIONS = {
    "Learners": learners.compare,
    "Sweep": sweep.sweep,
    "One setting": one_setting.one_setting,
    "Theory": learners.theory,
    "The paper": paper.paper,
}

session = start_page("Compare")
with widgets.setup_row(session):
    section = widgets.section("Experiment", list(SECTIONS), "experiment")
side, board = st.columns([1, 3.3], gap="medium")
with board, widgets.refusals():
    SECTIONS[section](session, side.container())
if section != "The paper":
    with side:
        widgets.number(session, "T")
        inputs.unit_note(session.problem)
