"""The views of the Explore page: one question, one chart, one sentence."""
