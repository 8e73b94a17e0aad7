"""The numbers that tune the solvers.

They decide how soon a plan is found and proven, never whether it is valid. Run `make bench` after a change.
"""

# Choosing a solver

EXACT_UP_TO_OFFERS = 150  # up to here the gap sought is zero, whatever the tolerance
EXACT_PIECES_UP_TO_OFFERS = 15  # the same where pieces are split, since proving the last piece takes seconds
WHOLE_MODEL_UP_TO_OFFERS = 30  # up to here the whole model is as quick as the decomposition
WHOLE_MODEL_WITH_DECISIONS = 200  # and up to here as quick as the search over suppliers
MOST_LINKING_ROWS = 300  # beyond this, pricing them takes longer than the whole model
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

# Diving and branching

DIVE_ABOVE_CANDIDATES = 300  # up to here HiGHS is quicker, unless there are linking rows
MOST_TERMS_IN_PIECES = 6  # a score with n targets has 2 ** n linear pieces
LISTED_TO_DIVE = 5  # candidates, for each pattern of the first shortlist
RANKED_FOR_EACH_LISTED = 20  # candidates that are sorted, to choose each one that is listed
PENALTY_OVER_PRICE = 5.0  # what passing a limit costs, at first, in the exchanges
LEAST_PENALTY = 1.0  # added to that: passing a limit by its whole span costs this many spans of the score
STIFFNESS_TO_DIVE, STIFFNESS_TO_BOUND = 0.5, 100.0  # times that penalty; a soft limit would hold the bound down
PENALTY_IN_DISTANCES = 0.04  # the part of it that counts in choosing where to branch
RESERVES = (0.0, 0.5, 1.5, 0.25, 1.0, 3.0)  # what each dive in turn keeps back of the limits, in gaps sought
MOST_RESERVE = 0.005  # of a limit's span
DIVES_IN_A_ROW = 2  # while none gives a plan
DIVE_SETTLES_ABOVE = 1.5  # times the size of the largest mixed family
DIVE_DOUBTS_ABOVE = 0.05  # of the gap sought: where settling a family costs more, the other way is tried too
MOST_BRANCHES = 300
MOST_BRANCHING_WORK = 40_000_000  # branches x candidates
BRANCHES_BETWEEN_DIVES = 4  # after n dives, the next waits for branch number n * n times this

# Ending a stage that has stalled

NEARLY_PROVEN = 2.0  # times the gap sought
PATIENCE = 0.15  # of the stage's time: a nearly proven stage ends after so long without a better plan
LEAST_PATIENCE_S = 5.0

# Exchanges

MOST_EXCHANGES = 150
EXCHANGES_TO_MEND = 60
EXCHANGES_WITHOUT_GAIN = 20
EXCHANGE_WORTH_WHILE = 0.01  # of the gap sought: after a smaller gain, the penalties change
PENALTY_RISE, PENALTY_FALL = 1.5, 0.7
FIRSTS_OF_PAIRS, SECONDS_OF_PAIRS = 16, 1500  # how many changes are tried in each place
SIDE_EFFECTS = 0.02  # how much a first change's effect on other limits counts against it

# The search over suppliers

MOST_DEALS = 64  # of one bundle
MOST_OWN_LIMITS, MOST_SHARED_LIMITS = 12, 80  # that the bound prices; each takes room for every deal and family
MOST_COVER_NODES = 3000  # after which HiGHS looks for the cover
NODES_BETWEEN_PLUNGES = 20  # after n plunges, the next waits for node number n * n times this
LIKELY_OPEN = 0.3  # a plunge opens a bundle that was chosen in more of the steps than this
STEADY_USAGE = 0.95  # deals that are chosen this often are tried at once
SMALL_UP_TO_ROLES = 1000  # such a form goes on to the whole model after so many leaves or nodes:
MOST_LEAVES_IF_SMALL, MOST_NODES_IF_SMALL = 20, 600
LEAVES_KEPT = 4  # with their solvers

# Its branching on large families

LEAVES_BEFORE_PARTS, NODES_BEFORE_PARTS = 4, 150  # whichever comes first
MOST_PARTS = 4
STEPS_TO_SPLIT = 60
REGRET_IN_SPLITS = 10.0  # how much it counts against a split that the second best order is worse at the prices

# Its subgradient steps

STEPS = 80, 15, 30  # in each of two ascents at the root; at another node; at a leaf
FEW_DEALS = 20  # among so few that are open, branching is cheaper than a close bound
STEPS_FOR_FEW_DEALS = 20, 8, 12
NODES_BEFORE_MORE_STEPS, MOST_STEPS_TIMES = 150, 4  # in a long search, a closer bound is cheaper than more branches
FIRST_REACH, LEAST_REACH, MOST_REACH = 3e-3, 3e-4, 0.05  # the gain that a step aims for
REACH_GROWTH, REACH_DECAY = 1.3, 0.8  # after a step that gains, and after one that does not
LEAST_PART_TO_PROVE, OVERREACH = 0.5, 2.5  # the least and most reach, times the distance from the bound to the cutoff
LONGEST_STEP = 2.0  # in step sizes
OWN_LIMIT_STEP = 6.0  # longer than the others, since few of a deal's orders are near the margin
LIKELY_WITHIN = 0.5  # of a family's spread: an order this far above the best is 1 / e as likely
DIRECTION_KEPT = 0.5
WEIGHT_KEPT = 0.3  # of the score's weight, at the least, in one step
USAGE_MEMORY = 0.8

# Whole pieces

ROUNDING_REACH = 5  # pieces that an order may move from its fractional size, in the search for whole ones
ROUNDING_NODES = 100  # HiGHS's limit on that search

# The tidy pass

MOST_TIDY_MOVES = 12  # in one family

# HiGHS

SCALE = 1000.0  # each goal's sum and each score is about this large in HiGHS, so its absolute tolerances do not matter
NO_JUMPS_UP_TO_COLUMNS = 400  # its heuristic for a first solution takes longer than all the rest of a small solve
MIP_OPTIONS = {
    "mip_feasibility_tolerance": 1e-7,  # a tenth of the check's
    # These three cost more time than they save on our models.
    "mip_detect_symmetry": False,
    "mip_find_analytic_centre": False,
    "mip_allow_cut_separation_at_nodes": False,
}
