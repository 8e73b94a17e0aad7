"""The referee for split orders: the paper's equations in tonnes, written straight in highspy, without Pyomo."""

import itertools
import math

import highspy

from tests.support import listing


class Statement:
    def __init__(self, problem):
        self.problem, self.h = problem, highspy.Highs()
        self.h.silent()
        for option, value in {
            "mip_rel_gap": 0.0,
            "mip_abs_gap": 1e-9,
            "threads": 1,
            "presolve": "off",
            "mip_feasibility_tolerance": 1e-8,
            "mip_heuristic_run_feasibility_jump": False,
        }.items():
            self.h.setOptionValue(option, value)
        self.zero = self.h.addVariable(0, 0)
        self.goal = dict.fromkeys(listing.all_goals(problem), 1.0 * self.zero)
        self.orders = []  # family, supplier, price, tonnes bought, z, tonnes needed
        for family in problem.portfolio.families:
            self._family(family)
        for supplier in problem.portfolio.suppliers:
            if supplier.total_capacity_t < math.inf:
                self.h.addConstr(
                    self._sum(o[3] for o in self.orders if o[1] == supplier.id) <= supplier.total_capacity_t
                )
        for rule in problem.rules:
            for pairs, families in listing.instances(problem, rule) if rule.bound else ():
                demand, piece = (
                    sum(f.demand_t for f in families),
                    min((listing.piece(problem, f) for f in families if f.name in dict(pairs)), default=0),
                )
                mine = [o for o in self.orders if o[:2] in pairs]
                if rule.measure == "spend share":
                    self._spend_share(rule, mine, [o for o in self.orders if o[0] in {f.name for f in families}])
                else:
                    self._rule(rule, mine, demand, piece)
        for supplier in (supplier for supplier in problem.portfolio.suppliers if supplier.fixed_cost):
            used = self.h.addBinary()
            for order in (o for o in self.orders if o[1] == supplier.id):
                self.h.addConstr(order[4] <= used)
            self.goal["cost"] = self.goal["cost"] + supplier.fixed_cost * used
        for discount in problem.portfolio.discounts:
            self._discount(discount)

    def _sum(self, terms):
        return self.h.qsum([self.zero, *terms])

    def _count(self, supplier, terms, tonnes, needed, chosen):
        for goal, coefficient in zip(self.goal, listing.per_tonne(self.problem, supplier, terms), strict=True):
            self.goal[goal] = self.goal[goal] + coefficient * (tonnes if listing.is_total(goal) else needed)
        self.goal["cost"] = self.goal["cost"] + terms["fixed_cost"] * chosen

    def _family(self, family):
        h, problem = self.h, self.problem
        offers, levels = listing.usable(problem, family)
        mine, backups, lots = [], {}, []
        for offer in offers:
            for terms in offer.breaks:
                x, z = h.addVariable(), h.addBinary()
                if size := terms.multiple_t or listing.piece(problem, family):
                    h.addConstr(x == size * h.addIntegral())
                h.addConstr(x <= min(terms.capacity_t, family.demand_t + terms.multiple_t) * z)
                surplus, hair = h.addVariable(), listing.piece(problem, family) or 1e-6 * family.demand_t
                h.addConstr(surplus <= max(0, listing.spare(problem, terms) - hair) * z)
                lots.append(((terms.multiple_t, offer.supplier), surplus, z))
                needed = x - surplus
                least = max(listing.least_share(problem, family), 1e-5)  # or a lock's slack would buy a microgram
                h.addConstr(x >= max(terms.minimum_t, least * family.demand_t) * z)
                self._count(offer.supplier, terms._asdict(), x, needed, z)
                self.goal["cost"] = self.goal["cost"] + listing.switching(family, offer.supplier) * z
                mine.append((family.name, offer.supplier, terms.price, x, z, needed))
            for rank in range(1, levels + 1):
                z = backups[offer.supplier, rank] = h.addIntegral(
                    0, int(listing.may_back_up(problem, family, offer, rank))
                )
                notional = listing.weight(problem, family) * z
                self._count(offer.supplier, listing.as_backup(problem, offer, rank), notional, notional, z)
            held = [o[4] for o in mine if o[1] == offer.supplier] + [
                z for (s, _), z in backups.items() if s == offer.supplier
            ]
            h.addConstr(self._sum(held) <= 1)
        h.addConstr(self._sum(o[5] for o in mine) == family.demand_t)
        for (first, _, z), (second, surplus, _) in itertools.permutations(lots, 2):
            if first < second:  # only the order with the smallest lots can have a surplus
                h.addConstr(surplus <= family.demand_t * (1 - z))
        h.addConstr(self._sum(o[4] for o in mine) <= (family.max_primaries or problem.sourcing.max_primaries))
        for rank in range(1, levels + 1):
            h.addConstr(self._sum(z for (_, r), z in backups.items() if r == rank) == 1)
        supplier = problem.portfolio.supplier
        for order, ((name, _), z) in itertools.product(mine, backups.items()):
            if problem.sourcing.backup_abroad and supplier[name].country == supplier[order[1]].country:
                h.addConstr(order[4] + z <= 1)
        self.orders += mine

    def _measure(self, measure, orders, demand):
        if measure == "share":
            return self._sum(100 / demand * o[5] for o in orders)
        return self._sum((o[2] if measure == "spend" else 1) * o[3] for o in orders)

    def _spend_share(self, rule, mine, everyone):
        beyond = self._measure("spend", mine, 1) - rule.value / 100 * self._measure("spend", everyone, 1)
        self.h.addConstr(beyond <= 0 if rule.bound == "at most" else beyond >= 0)

    def _discount(self, discount):
        """The textbook way: a rebate for each tier, switched off by a large number."""
        h, (families, worth) = self.h, listing.discounted(self.problem, discount)
        mine = [o for o in self.orders if o[0] in families and o[1] == discount.supplier]
        demand = sum(f.demand_t for f in families.values())
        reached, spend = self._measure(discount.measure, mine, demand), self._measure("spend", mine, demand)
        large, claims = 1000 * demand + 5000, []
        for tier in discount.tiers:
            claim, rebate = h.addBinary(), h.addVariable()
            h.addConstr(reached >= tier.start * claim)
            h.addConstr(rebate <= large * claim)
            base = worth * (reached - tier.start * claim) if tier.on_excess else spend
            h.addConstr(rebate <= tier.amount + tier.rate * base)
            self.goal["cost"] = self.goal["cost"] - rebate
            claims.append(claim)
        h.addConstr(self._sum(claims) <= 1)

    def _rule(self, rule, orders, demand, piece):
        if rule.measure == "count":
            used = {name: self.h.addBinary() for name in sorted({o[1] for o in orders})}
            for name, flag in used.items():
                roles = self._sum(o[4] for o in orders if o[1] == name)
                self.h.addConstr(flag <= roles)
                self.h.addConstr(roles <= len(orders) * flag)
            value = self._sum(used.values())
        else:
            factor = 100 / demand if rule.measure == "share" else 1
            value = self._measure(rule.measure, orders, demand)
        low = high = rule.value
        if rule.bound == "exactly" and rule.measure != "count" and piece:
            size = factor * piece
            if rule.measure == "spend":
                size = min(o[2] * self.problem.portfolio.family[o[0]].piece_t for o in orders)
            low, high = (whole(rule.value / size) * size for whole in (math.floor, math.ceil))
        if rule.bound != "at least":
            self.h.addConstr(value <= high)
        if rule.bound != "at most":
            self.h.addConstr(value >= low)

    def least(self, expression):
        self.h.minimize(expression)
        solved = self.h.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return self.h.getObjectiveValue() if solved else None

    def _above(self, expression):
        excess = self.h.addVariable()
        self.h.addConstr(excess >= expression)
        return excess

    def ideals(self):
        """Also puts the carbon scheme in force. None where there is no plan."""
        carbon, cleanest = self.problem.carbon, self.least(self.goal["emissions"])
        if cleanest is None:
            return None
        cap_t = listing.blank_cap_t(self.problem, cleanest) if carbon.cap_t is None else carbon.cap_t
        tonnes = 0.001 * self.goal["emissions"]
        if carbon.scheme == "hard cap":
            self.h.addConstr(tonnes <= cap_t)
        elif carbon.scheme != "none":
            charged = {"tax": tonnes, "cap and trade": tonnes - cap_t, "offsets": self._above(tonnes - cap_t)}
            self.goal["cost"] = self.goal["cost"] + carbon.price_per_t * charged[carbon.scheme]
        ideals = {goal: self.least(self.goal[goal]) for goal in self.problem.portfolio.measured}
        return None if None in ideals.values() else ideals

    def preempt(self, ideals):
        """The limit on each level's overshoot, and the polished score."""
        targets, limits = listing.targets_from(self.problem, ideals), []
        for priority in sorted({aim.priority for aim in listing.aims_of(self.problem)}):
            goals = [aim.goal for aim in listing.aims_of(self.problem) if aim.priority == priority]
            over = self._sum(self._above((1000 / abs(targets[g])) * (self.goal[g] - targets[g])) for g in goals)
            best = self.least(over) / 1000
            limits.append((goals, best + (self.problem.give if best > 1e-6 else 0)))
            self.h.addConstr(over <= 1000 * (limits[-1][1] + 1e-8))
        return limits, self.least(
            self._sum((1000 / abs(ideals[g])) * self.goal[g] for g in self.problem.portfolio.measured)
        ) / 1000

    def room_to_improve(self, values):
        """How much better a plan could be in all, while no worse on any goal."""
        for goal in self.problem.portfolio.measured:
            self.h.addConstr(self.goal[goal] <= values[goal] + 1e-9 * abs(values[goal]))
        best = self.least(
            self._sum((1000 / abs(values[g])) * (self.goal[g] - values[g]) for g in self.problem.portfolio.measured)
        )
        return -best / 1000
