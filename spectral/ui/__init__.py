"""Everything that knows about the web: Streamlit, Plotly, pyvis and the browser code."""
