"""Reading, checking and writing the buyer's data: file -> sheets -> tables -> problem."""
