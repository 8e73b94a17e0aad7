"""Speed, measured as ratios against a straightforward baseline. Run with `make bench`."""
