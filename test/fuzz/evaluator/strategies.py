"""The other ways to select occurrences."""

import itertools
import math
from collections import Counter

from .chance import identity
from .matching import Application, Occurrence
from .values import RUNTIME, Failure, NoVerdict, seq, show

NEGLIGIBLE = 1e-12
MOST_FIRINGS = 15  # on average in one `gillespie`, which a program repeats thousands of times


class Asynchronous(Application):
    def select(self, rules):
        return list(itertools.islice(self.sweep(rules), 1))


class Random(Application):
    """A shuffled search ends in each branch that holds an occurrence or a failure equally often."""

    def holds(self, guard, scope, path):
        result = super().holds(guard, scope, path)
        if guard and self.reports:
            self.failures.append((path, Failure(*self.reports)))
            self.reports = set()
        return result

    def endings(self, rule):
        """Where a search can end. That of a failing guard has the failure in place of a scope."""
        self.failures = []
        with self.chance.forbidden():
            found = self.every_occurrence(rule)
        if sum(bool(item.repeat) for item in rule.items) > (0 if self.failures else 1):
            raise NoVerdict
        return found + [Occurrence(rule, *failure) for failure in self.failures]

    def any_branch(self, endings, branch):
        chosen = self.chance.uniform(dict.fromkeys(map(branch, endings)))
        return [ending for ending in endings if branch(ending) == chosen]

    def first_found(self, endings):
        endings = self.any_branch(endings, lambda ending: ending.path[0])
        endings = self.any_branch(endings, lambda ending: id(ending.rule))
        run_start = next((i for i, item in enumerate(endings[0].rule.items) if item.repeat), None)
        for depth in itertools.count():
            if depth == run_start:  # lengths are not shuffled
                endings = [ending for ending in endings if len(ending.path) == len(endings[0].path)]
            if len(endings) == 1:
                return endings[0]
            endings = self.any_branch(endings, lambda ending: ending.path[depth])

    def select(self, rules):
        endings = self.chance.merged(lambda: [e for r in rules for e in self.endings(r)], key=id)

        def one_more(selected):
            self.machine.spend(len(endings) // 10)
            taken = {position for ending in selected for position in ending.path}
            free = [ending for ending in endings if taken.isdisjoint(ending.path)]
            return selected | {self.first_found(free)} if free else selected

        selected = self.chance.iterate(len(self.free), one_more, frozenset(), key=frozenset)
        failures = {ending for ending in selected if isinstance(ending.scope, Failure)}
        self.reports = {report for ending in failures for report in ending.scope.reports}
        return sorted(selected - failures, key=lambda occurrence: occurrence.path)


class Stochastic(Application):
    def rate(self, occurrence):
        written = occurrence.rule.rate
        rate = self.attempt(written, occurrence.scope) if written else 1.0
        if rate is not None and not 0 <= rate < math.inf:
            self.reports |= {(RUNTIME, self.node), (RUNTIME, written)}
        return rate

    def rated(self, rules):
        """The (rate, occurrence) pairs that can fire."""
        pairs = [(self.rate(found), found) for r in rules for found in self.every_occurrence(r)]
        reports, self.reports = self.reports, set()
        if reports:
            raise Failure(*reports)
        # To save time, one occurrence in a bag stands for all those of the same values.
        alike = {}
        return [(rate, alike.setdefault(self.effect(found), found))
                for rate, found in pairs if rate]

    def effect(self, occurrence):
        if self.space.topology != "bag":
            return occurrence
        values = seq(self.collection.elements[position] for position in occurrence.path)
        return id(occurrence.rule), show(values)

    def select(self, rules):
        rated = self.chance.merged(lambda: self.rated(rules), key=id)
        return [self.chance.merged(lambda: self.chance.weighted(rated), key=id)] if rated else []


class Gillespie(Application):
    """A Markov chain in continuous time, whose states are the identities of outcomes."""

    def firings(self, collection):
        """The (rate, outcome) pairs of one step."""
        def step():
            return Stochastic(self.machine, self.node, self.scope, collection)

        with self.chance.forbidden():
            total = sum(rate for rate, _ in step().rated(self.rules))
        outcomes = self.chance.distribution(lambda: step().result()) if total else []
        return [(total * probability, outcome) for probability, outcome in outcomes]

    def explore(self):
        """Gives the outcome of each reachable state, and its (rate, next state) pairs."""
        outcomes, exits, unseen = {}, {}, [self.collection]
        while unseen:
            outcome = unseen.pop()
            if (state := identity(outcome)) in outcomes:
                continue
            try:
                firings = [] if isinstance(outcome, Failure) else self.firings(outcome)
            except Failure as failure:
                outcome, firings = failure, []
            outcomes[state] = outcome
            exits[state] = [(rate, identity(after)) for rate, after in firings]
            unseen += [after for _, after in firings]
        return outcomes, exits

    def distribution_after(self, duration):
        """By uniformisation: a clock ticks at the fastest rate, and slower states may sit still."""
        outcomes, exits = self.explore()
        fastest = max(sum(rate for rate, _ in pairs) for pairs in exits.values())
        mean = fastest * duration
        can_fail = any(isinstance(outcome, Failure) for outcome in outcomes.values())
        if not mean < math.inf or (can_fail and not duration):
            raise NoVerdict
        now, final, later, firings = {identity(self.collection): 1}, Counter(), 1, 0
        for ticks in itertools.count():
            if not mean or later * sum(now[state] for state in now if exits[state]) < NEGLIGIBLE:
                return [(final[state] + max(later, 0) * now[state], outcomes[state])
                        for state in now]
            exactly = math.exp(ticks * math.log(mean) - mean - math.lgamma(ticks + 1))
            later -= exactly
            for state, probability in list(now.items()):
                self.machine.spend(1)
                final[state] += exactly * probability
                for rate, after in exits[state]:
                    moved = probability * (rate / fastest)
                    now[state] = max(0, now[state] - moved)
                    now[after] = now.get(after, 0) + moved
                    firings += later * moved
            if firings > MOST_FIRINGS:
                raise NoVerdict

    def result(self):
        _, duration, _ = self.node.parts
        if not duration >= 0:
            raise Failure((RUNTIME, self.node))
        return self.chance.sample(lambda: self.distribution_after(duration))


STRATEGIES = {"": Application, "asynchronous": Asynchronous, "random": Random,
              "stochastic": Stochastic, "gillespie": Gillespie}
