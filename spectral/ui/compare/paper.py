"""The paper's experiments, one click each."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from spectral.experiments.paper import FIGURES
from spectral.ui import charts
from spectral.ui.compare.inputs import KEPT, offer_tables
from spectral.ui.paper_charts import CHARTS
from spectral.ui.session import Session
from spectral.ui.text import plain


def paper(session: Session, side: DeltaGenerator) -> None:
    with side:
        name = st.radio(
            "Experiment",
            list(FIGURES),
            format_func=lambda one: plain(FIGURES[one].title),
            key="figure",
            **KEPT,
        )
        st.caption("These use the paper's own graphs and settings, not yours.")
    figure, tables = FIGURES[name], session.kept.setdefault("paper", {})
    st.markdown(f"**{plain(figure.title)}.** {plain(figure.about)}")
    board = st.empty()
    if name not in tables:
        tables[name] = figure.table(lambda done: board.progress(done, "Running"))
    with board.container():
        charts.show(CHARTS[name](tables[name]), figure.title)
        offer_tables({"Table": lambda: tables[name]})
