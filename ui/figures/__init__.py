"""Plotly figures. Nothing here imports Streamlit, so reports can use them too."""
