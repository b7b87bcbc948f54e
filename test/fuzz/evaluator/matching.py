"""Transformations: the depth-first search for occurrences, and their replacement."""

import itertools
from contextlib import nullcontext
from dataclasses import dataclass, replace

from .values import RUNTIME, STRUCTURAL, Failure, NoVerdict, gather, seq

COMPASS = {"north_west": (-1, -1), "north": (-1, 0), "north_east": (-1, 1), "west": (0, -1),
           "east": (0, 1), "south_west": (1, -1), "south": (1, 0), "south_east": (1, 1)}
DIRECTIONS = {"seq": {"left": (-1,), "right": (1,)}, "grid": COMPASS}
WIDEST_BOX = 700  # offsets of an `around`


class Space:
    """The positions of a collection, numbered in its order."""

    def __init__(self, collection, lattices):
        self.collection, self.topology = collection, collection.topology
        self.offsets = {**DIRECTIONS, **lattices}.get(self.topology, {})
        self.extents = collection.extents or (len(collection.elements),)
        self.places = list(itertools.product(*map(range, self.extents)))

    def step(self, position, direction):
        return self.moved(position, self.offsets[direction])

    def moved(self, position, offset):
        place = tuple(map(sum, zip(self.places[position], offset)))
        if self.collection.wraps:
            place = tuple(coordinate % extent for coordinate, extent in zip(place, self.extents))
        return self.places.index(place) if place in self.places else None

    def steps(self, position, directions):
        return [to for d in directions if (to := self.step(position, d)) is not None]

    def neighbours(self, position):
        if self.topology in ("set", "bag"):
            return [other for other in range(len(self.places)) if other != position]
        if self.topology == "graph":
            return sorted(sum(edge) - position for edge in self.collection.edges
                          if position in edge)
        return self.steps(position, ["north", "west", "east", "south"]
                          if self.topology == "grid" else self.offsets)

    def linked(self, position, link):
        if link or self.topology == "seq":
            return self.steps(position, [link or "right"])
        return list(dict.fromkeys(self.neighbours(position)))

    def in_box(self, reach, position):
        if not self.collection.wraps:
            reach = min(reach, max(self.extents) - 1)
        if (2 * reach + 1) ** len(self.extents) > WIDEST_BOX:
            raise NoVerdict
        offsets = itertools.product(range(-reach, reach + 1), repeat=len(self.extents))
        return [to for offset in offsets
                if any(offset) and (to := self.moved(position, offset)) is not None]

    def within_commas(self, reach, position):
        reached = {position}
        for _ in range(min(reach, len(self.places))):
            reached |= {other for known in reached for other in self.neighbours(known)}
        return sorted(reached - {position})

    def around(self, reach, position):
        others = (self.in_box if self.offsets else self.within_commas)(reach, position)
        return seq(self.collection.elements[other] for other in others)

    def look(self, operator, position, node):
        elements, place = self.collection.elements, self.places[position]
        if operator == "neighbors":
            return seq(elements[other] for other in self.neighbours(position))
        if operator == "moore":
            return seq(elements[other] for other in self.steps(position, COMPASS))
        if operator in ("index", "vertex", "row", "column"):
            return place[operator == "column"]
        if operator.endswith("_position"):
            return place if len(place) > 1 else place[0]
        neighbour = self.step(position, operator.removeprefix("is_"))
        if operator.startswith("is_"):
            return neighbour is None
        if neighbour is None:
            raise Failure((RUNTIME, node))
        return elements[neighbour]


def element_name(item):
    if item.repeat or item.element.form not in ("name", "alias"):
        return None
    return item.element.parts[-1]


def conjuncts(guard):
    if guard.form == "infix" and guard.parts[0] == "&&":
        return conjuncts(guard.parts[1]) + conjuncts(guard.parts[2])
    return [guard]


def link_into(items, index):
    """After a comma from `x`, the guard `y = d x self` on `y` means `x |d> y`."""
    item = items[index]
    if index and item.guard and not item.link:
        for test in conjuncts(item.guard):
            if test.form == "same_position":
                y, operator, direction, x, _ = test.parts
                if (y, operator, x) == (element_name(item), "=", element_name(items[index - 1])):
                    return direction
    return item.link if index else None


@dataclass(eq=False)
class Occurrence:
    rule: object
    path: list
    scope: dict


class Application:
    """One transformation applied to one collection."""

    def __init__(self, machine, node, scope, collection):
        self.machine, self.node, self.collection = machine, node, collection
        *rules, last = node.parts[-1]
        self.rules = [rule for rule in rules if not rule.shares_last]
        self.last_rules = [rule for rule in rules if rule.shares_last] + [last]
        self.chance = machine.chance
        self.space = Space(collection, machine.lattices)
        self.scope = {**scope, "self": collection, "the space": self.space}
        self.free = set(range(len(collection.elements)))
        # The search goes on past a failure, since any of several may be reported.
        self.reports = set()

    def attempt(self, expression, scope):
        try:
            return self.machine.evaluate(expression, scope)
        except Failure as failure:
            self.reports |= failure.reports
            return None

    def holds(self, guard, scope, path):
        printed = len(self.machine.output)
        result = guard is None or self.attempt(guard, scope)
        if len(self.machine.output) != printed:
            raise NoVerdict
        return result

    def extensions(self, item, guard, link, start, path, scope):
        """Yields each way to add one element to the path, with the names that it binds."""
        for position in self.space.linked(path[-1], link) if path else [start]:
            self.machine.spend(1)
            inner = dict(scope)
            if position in self.free and position not in path and \
                    self.machine.bind(item.element, self.collection.elements[position], inner):
                if item.element.form in ("name", "alias"):
                    inner["position of", item.element.parts[-1]] = position
                # It is open whether each length of run tries its elements afresh.
                with self.chance.forbidden() if item.repeat else nullcontext():
                    passes = self.holds(guard, inner, path + [position])
                if passes:
                    yield path + [position], inner

    def runs(self, item, link, length, start, path, scope):
        if length == 0:
            yield path
            return
        for longer, _ in self.extensions(item, item.inner_guard, link, start, path, scope):
            yield from self.runs(item, link, length - 1, start, longer, scope)

    def repetitions(self, item, link, start, path, scope):
        lengths = range(item.repeat == "+", len(self.free) - len(path) + 1)
        for length in reversed(lengths) if item.longest else lengths:
            for longer in self.runs(item, link, length, start, path, scope):
                run = seq(self.collection.elements[position] for position in longer[len(path):])
                inner = {**scope, item.name: run}
                if self.holds(item.guard, inner, longer):
                    yield longer, inner

    def occurrences(self, items, index, start, path, scope):
        if index == len(items):
            if path:
                yield path, scope
            return
        item, link = items[index], link_into(items, index)
        for longer, inner in (self.repetitions(item, link, start, path, scope) if item.repeat else
                              self.extensions(item, item.guard, link, start, path, scope)):
            yield from self.occurrences(items, index + 1, start, longer, inner)

    def every_occurrence(self, rule):
        found = [Occurrence(rule, *pair) for start in sorted(self.free)
                 for pair in self.occurrences(rule.items, 0, start, [], self.scope)]
        if len({tuple(occurrence.path) for occurrence in found}) < len(found):
            raise NoVerdict  # a path that matches in two ways may count once or twice
        return found

    def sweep(self, rules):
        for rule in rules:
            for start in sorted(self.free):
                found = next(self.occurrences(rule.items, 0, start, [], self.scope), None) \
                    if start in self.free else None
                if found:
                    self.free -= set(found[0])
                    yield Occurrence(rule, *found)

    def select(self, rules):
        """Chooses the occurrences of the rules before the last. Each strategy has its own way."""
        return list(self.sweep(rules))

    def result(self):
        if self.collection.vacated:
            raise Failure((STRUCTURAL, self.node))
        fixed, printed = self.collection.extents is not None, len(self.machine.output)
        selected, placed = self.select(self.rules), {}
        self.free -= {position for occurrence in selected for position in occurrence.path}
        for occurrence in [*selected, *self.sweep(self.last_rules)]:
            path = occurrence.path
            replacement = self.attempt(occurrence.rule.right_side, occurrence.scope)
            values = replacement.elements if replacement else []
            if not fixed:
                leftwards = self.space.topology == "seq" and path[-1] < path[0]
                placed[path[0]] = values[::-1] if leftwards else values
            elif len(values) == len(path):
                placed.update((position, [value]) for position, value in zip(path, values))
            elif replacement:
                self.reports.add((STRUCTURAL, self.node))
        # Right sides print in any order, and a failure may come before any of them.
        if len(set(self.machine.output[printed:])) > (0 if self.reports else 1):
            raise NoVerdict
        if self.reports:
            raise Failure(*self.reports)
        elements = [value for position in sorted(placed) for value in placed[position]]
        if fixed:
            return replace(self.collection, elements=elements)
        return gather(self.space.topology, elements)
