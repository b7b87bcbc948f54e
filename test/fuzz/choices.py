"""The source of every decision that a generator makes.

Decisions are recorded on a tape: a list of numbers and of nested tapes, one for each part of the
program. Any tape at all replays to a well-typed program, and 0 or a missing entry gives the
simplest alternative. So a program is reduced by cutting its tape, whichever generator made it.
"""

from contextlib import contextmanager


class Choices:
    def __init__(self, random=None, tape=()):
        """Draws from `random` if it is given, and otherwise replays `tape`."""
        self.random = random
        self.tape = []
        self._numbers, self._parts = self._split(tape)

    @staticmethod
    def _split(tape):
        # Read apart, so that one number more or less does not shift the parts.
        return ([entry for entry in reversed(tape) if isinstance(entry, int)],
                [entry for entry in reversed(tape) if not isinstance(entry, int)])

    def _decide(self, limit, draw):
        if self.random:
            number = draw()
        else:
            number = min(self._numbers.pop(), limit - 1) if self._numbers else 0
        self.tape.append(number)
        return number

    def below(self, limit):
        return self._decide(limit, lambda: self.random.randrange(limit))

    def between(self, low, high):
        return low + self.below(high - low + 1)

    def chance(self, probability):
        return bool(self._decide(2, lambda: int(self.random.random() < probability)))

    def pick(self, options):
        return options[self.below(len(options))]

    def weighted(self, *options):
        """Picks among (weight, option) pairs; a weight of 0 or False rules its option out."""
        weights, allowed = zip(*(pair for pair in options if pair[0]))
        indices = range(len(allowed))
        return allowed[self._decide(len(allowed), lambda: self.random.choices(indices, weights)[0])]

    @contextmanager
    def part(self):
        """Gives the decisions made inside a tape of their own."""
        outer = self.tape, self._numbers, self._parts
        self._numbers, self._parts = self._split(self._parts.pop() if self._parts else ())
        self.tape = []
        outer[0].append(self.tape)
        try:
            yield
        finally:
            self.tape, self._numbers, self._parts = outer

    def several(self, low, high, make):
        """Calls `make` from `low` to `high` times; cutting a part from the tape drops one call."""
        with self.part():
            count = self.random.randint(low, high) if self.random else len(self._parts)
            results = []
            for _ in range(max(low, min(high, count))):
                with self.part():
                    results.append(make())
            return results
