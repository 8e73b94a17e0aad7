"""One folder for each page, `frame/` around them all, and `shared/` for what several pages show."""
