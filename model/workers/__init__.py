"""Worker processes, in which the app's solves run."""
