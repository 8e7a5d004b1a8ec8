"""The Laplacian's eigenvectors on the graph, and how the rewards are made of them."""

import streamlit as st

from spectral.scenario.choices import SPECTRUM_TITLES
from spectral.ui import spectrum_view, widgets
from spectral.ui.frame import start_page

VIEWS = {
    "one": spectrum_view.eigenvector,
    "gallery": spectrum_view.gallery,
    "rebuild": spectrum_view.rebuilding,
}

session = start_page("Spectrum")
with widgets.setup_row(session):
    widgets.switch(session, "view", SPECTRUM_TITLES)
    st.caption(session.problem.basis_note)
VIEWS[session.settings.view](session)
