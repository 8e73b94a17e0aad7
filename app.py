"""Streamlit's entry point."""

from ui.frame import shell

shell.run()
