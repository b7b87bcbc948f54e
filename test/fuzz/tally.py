"""Judges how often a program saw each result of an experiment that it repeated."""

import ast
import math
from dataclasses import dataclass

TRIALS = 5000
# A right program goes past this with a probability below e^-30, or 1e-13: about 7.7 sigma.
MOST_SURPRISE = 30


def surprise(count, probability):
    """The exponent of Chernoff's bound on a count so far from its mean; it holds for rare ones."""
    sides = [(count, probability), (TRIALS - count, 1 - probability)]
    return sum(n * math.log(n / TRIALS / p) if p > 0 else math.inf for n, p in sides if n)


def is_plausible(count, probability):
    return surprise(count, probability) <= MOST_SURPRISE


@dataclass
class Tally:
    """Stands for a line of output that lists (text of a result, count) pairs."""

    probabilities: dict

    def objection(self, line):
        try:
            counts = dict(ast.literal_eval(line))
        except (SyntaxError, TypeError, ValueError):
            return f"expected: a tally\nactual:   {line[:120]}"
        for result in {**counts, **self.probabilities}:
            count, probability = counts.get(result, 0), self.probabilities.get(result, 0)
            if not is_plausible(count, probability):
                return (f"result:   {result}\nexpected: {probability * TRIALS:.4g} times "
                        f"in {TRIALS}\nactual:   {count}")
        return None
