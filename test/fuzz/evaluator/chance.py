"""Exact distributions, found by running a computation once for each way that its draws can go."""

import math
from contextlib import contextmanager

from .values import Failure, NoVerdict, show


def identity(outcome):
    """What tells outcomes apart. Functions all show alike, so they never count as equal."""
    if isinstance(outcome, Failure):
        return frozenset(outcome.reports)
    text = show(outcome)
    return text if isinstance(outcome, str) or "<fun>" not in text else id(outcome)


class Chance:
    """A distribution is a list of (probability, outcome) pairs; an outcome may be a `Failure`."""

    def __init__(self, spend):
        self.spend = spend
        # For each draw of this run, the outcomes that are still to try; the last is being tried.
        self.script, self.turn = None, 0

    @contextmanager
    def _under(self, script):
        outer, self.script = (self.script, self.turn), script
        try:
            yield
        finally:
            self.script, self.turn = outer

    def forbidden(self):
        """Where a draw leaves no verdict, as it does outside `distribution`."""
        return self._under(None)

    def distribution(self, compute, key=identity):
        script, found = [], {}
        while True:
            self.spend(3)
            with self._under(script):
                self.turn = 0
                try:
                    outcome = compute()
                except Failure as failure:
                    outcome = failure
            entry = found.setdefault(key(outcome), [0, outcome])
            entry[0] += math.prod(untried[-1][0] for untried in script)
            while script and len(script[-1]) == 1:
                script.pop()
            if not script:
                return list(found.values())
            script[-1].pop()

    def sample(self, make_distribution):
        """The distribution is made only by the first run that gets here."""
        if self.script is None:
            raise NoVerdict
        if self.turn == len(self.script):
            self.script.append(make_distribution())
        _, outcome = self.script[self.turn][-1]
        self.turn += 1
        if isinstance(outcome, Failure):
            raise Failure(*outcome.reports)
        return outcome

    def weighted(self, options):
        """Draws among (weight, option) pairs."""
        def distribution():
            most = max(weight for weight, _ in options)  # the plain total may overflow
            total = sum(weight / most for weight, _ in options)
            return [(weight / most / total, option) for weight, option in options if weight]
        return self.sample(distribution)

    def uniform(self, options):
        return self.weighted([(1, option) for option in options])

    def coin(self, probability):
        return self.weighted([(probability, True), (1 - probability, False)])

    def merged(self, compute, key=identity):
        """The same as `compute()`, but what follows runs once for each distinct outcome."""
        if self.script is None:
            return compute()
        return self.sample(lambda: self.distribution(compute, key))

    def iterate(self, n, f, x, key=identity):
        return self.merged(lambda: f(self.iterate(n - 1, f, x, key)), key) if n else x
