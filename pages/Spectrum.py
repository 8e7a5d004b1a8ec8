"""The Laplacian's eigenvectors on the graph, and how the rewards are made of them."""

import streamlit as st

from spectral.ui import spectrum_view, widgets
from spectral.ui.frame import start_page

VIEWS = {
    "One eigenvector": spectrum_view.eigenvector,
    "Gallery": spectrum_view.gallery,
    "Rebuild the rewards": spectrum_view.rebuilding,
}

session = start_page("Spectrum")
with widgets.setup_row(session):
    view = widgets.section("View", list(VIEWS), "spectrum-view")
    st.caption(session.problem.basis_note)
VIEWS[view](session)
