"""The numbers that tune the solvers.

They decide how soon a plan is found and proven, never whether it is valid. Run `make bench` after a change.
"""

# Choosing a solver

EXACT_UP_TO_OFFERS = 150  # up to here the gap sought is zero, whatever the tolerance
EXACT_PIECES_UP_TO_OFFERS = 15  # the same where pieces are split, since proving the last piece takes seconds
WHOLE_MODEL_UP_TO_OFFERS = 30  # up to here the whole model is as quick as the decomposition
MOST_LINKING_ROWS = 300  # beyond this, pricing them takes longer than the whole model
MOST_DECISIONS = 10  # yes-or-no ones about suppliers; the decomposition branches on each
MOST_LINE_UPS = 600  # in one family; each is compared with each other
MOST_PAIRINGS = 40_000_000  # of corners with line-ups, in all families, before the useless ones are dropped
LINE_UPS_PER_CORNER = 20  # listing a corner takes as long as pairing it with this many line-ups
CORNERS_PER_LOT = 5  # and listing one number of lots as long as this many corners

# Finding prices

FAMILY_BLOCKS = 8  # the master mixes whole plans for this many blocks of families: more blocks, fewer but slower rounds
BLOCKS_PER_ROW = 2  # and this many more for each linking row
MOST_PRICING_ROUNDS = 400
PRICES_FINAL_WITHIN = 1e-7  # relative distance between the master's value and the bound

# Shortlists

FIRST_SHORTLIST = 100  # patterns, beyond those of the relaxed optimum
PATTERNS_PER_ROW = 10  # and this many more for each linking row
SHORTLIST_GROWTH = 4  # each shortlist that proves too little is followed by one this many times as long
QUICK_NODES = 30  # HiGHS's limit on a shortlist that is only to find a plan

# Branching

MOST_ROWS_TO_BRANCH = 8  # each linking row splits another family, and branching takes them one at a time
MOST_BRANCHES = 300
MOST_BRANCHING_WORK = 40_000_000  # branches x candidates
NEARLY_WHOLE_GAPS = 30  # look for a plan in a branch whose widest split is under this many times the gap sought
BRANCHES_BETWEEN_TRIES = 4  # after n such looks, the next waits for branch number n * n times this

# Whole pieces

ROUNDING_REACH = 5  # pieces that an order may move from its fractional size, in the search for whole ones
ROUNDING_NODES = 100  # HiGHS's limit on that search

# The tidy pass

MOST_TIDY_MOVES = 12  # in one family

# HiGHS

SCALE = 1000.0  # each goal's sum and each score is about this large in HiGHS, so its absolute tolerances do not matter
MIP_OPTIONS = {
    "mip_feasibility_tolerance": 1e-7,  # a tenth of the check's
    # These three cost more time than they save on our models.
    "mip_detect_symmetry": False,
    "mip_find_analytic_centre": False,
    "mip_allow_cut_separation_at_nodes": False,
}
