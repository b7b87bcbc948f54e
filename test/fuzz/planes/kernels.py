"""Rules for one cell, and the stages of a step that are made of them."""

from dataclasses import dataclass, replace

from rules.case import STRUCTURAL
from rules.contents import BIT, BOOL, DIGIT, FLOATS, INT, INTEGERS, WIDE_INT
from rules.terms import Terms

from .cells import Compound, covering_patterns


@dataclass(frozen=True)
class Scope:
    """What a rule can read, besides its element and the nearest neighbours."""
    # (weight, source) pairs. A source takes a Kernel, and gives a (text, content) pair or None.
    sources: tuple = ()
    values: tuple = ()  # (text, content) pairs
    lattices: tuple = ()

    def with_value(self, text, content):
        return replace(self, values=(*self.values, (text, content)))

    def with_lattices(self, *lattices):
        return replace(self, lattices=(*self.lattices, *lattices))


def about(model, content):
    """Terms for a value that is not an element. They compare it with a literal."""
    return Kernel(model, content, [content.values[1]])


def as_int(model, text, content):
    if content in FLOATS:
        return f"(if {text} < {model.choices.pick(content.values)} then 1 else 0)"
    return about(model, content).number_of(text, INTEGERS)


def as_float(model, text, content):
    if content in INTEGERS:
        return f"(float {text})"
    return f"({about(model, content).number_of(text, FLOATS)} : float)"


class Kernel(Terms):
    """Terms that also know the fields of a compound, and draw on the sources of a scope."""

    def __init__(self, model, content, names, space=None, scope=Scope()):
        super().__init__(model, content, names, space)
        self.scope = scope

    def plain(self):
        """The same without sources, which would otherwise nest without end."""
        return Kernel(self.case, self.content, self.names, self.space)

    def source(self, chance):
        if not self.scope.sources or not self.choices.chance(chance):
            return None
        with self.choices.part():
            return self.choices.weighted(*self.scope.sources)(self)

    def property_of(self, v):
        if not self.content.fields or self.choices.chance(0.2):
            return super().property_of(v)
        read, field = self.choices.pick(self.content.fields)
        return about(self.case, field).property_of(read.format(v))

    def test(self, depth):
        if found := self.source(0.15):
            return about(self.case, found[1]).property_of(found[0])
        return super().test(depth)

    def integer(self, depth):
        found = self.source(0.15)
        return as_int(self.case, *found) if found else super().integer(depth)

    def real(self, depth):
        found = self.source(0.15)
        return as_float(self.case, *found) if found else super().real(depth)

    def value(self, depth, content=None):
        content = content or self.content
        if isinstance(content, Compound):
            return self.assembled(content, lambda field: self.value(min(depth, 1), field))
        alike = [read for read, field in self.content.fields if field == content]
        if alike and self.choices.chance(0.3):
            return self.choices.pick(alike).format(self.element())
        return super().value(depth, content)

    def assembled(self, content, compute):
        """A compound. Of the element's own type, most fields are kept, swapped or moved."""
        choices, x, is_own = self.choices, self.names[0], content is self.content
        form, numbers = choices.pick(content.makers[::-1])
        changed = choices.pick(numbers) if numbers else None

        def member(number):
            read, field = content.fields[number]
            alike = [other for other, kind in content.fields if kind == field]
            with choices.part():
                if number == changed:
                    return compute(field)
                return choices.weighted(
                    (5 * is_own, lambda: read.format(x)),
                    (2 * is_own, lambda: choices.pick(alike).format(x)),
                    (2 * is_own, lambda: read.format(self.element())),
                    (2, lambda: self.plain().value(0, field)))()

        members = [member(number) for number in numbers]
        if is_own and content.labels and choices.chance(0.5):
            updates = [f"{label} = {value}" for label, value in zip(content.labels, members)
                       if value != f"{x}.{label}"]
            return f"{{ {x} with {'; '.join(updates)} }}" if updates else x
        made = form.format(*members)
        if len(content.makers) > 1:
            other = self.element() if is_own else self.literal(content)
            return f"(if {self.test(0)} then {made} else {other})"
        return made

    def stirred(self, value, content, found):
        """Like `value`, but changed by what a source found; drawn terms often ignore that."""
        if content in FLOATS:
            return f"({value} * 0.5 + {as_float(self.case, *found)})"
        number = as_int(self.case, *found)
        if content in (INT, WIDE_INT):
            return f"({value} + {number})"
        if content in (BIT, DIGIT):
            return f"(abs (({value} + {number}) mod {len(content.values)}))"
        if content is BOOL:
            return f"({value} <> ({number} mod 2 = 0))"
        low, high = content.values[0], self.choices.pick(content.values[1:])
        return (f"(let w = {value} in if {number} mod 2 = 0 then w else "
                f"if w = {high} then {low} else {high})")

    def tamed(self, number):
        """Keeps an int to a small range, as most models do."""
        size = self.case.hidden(self.choices.pick([3, 2, 5, 16, 100, 128, 200, 256, 1000, 40_000]))
        return self.choices.pick([f"({number} mod {size})", f"(bit_and {number} ({size} - 1))",
                                  f"(max (- {size}) (min {size} {number}))"])

    def outcome(self, content, depth=1):
        """A right side's value, which most likely depends on a source and on the neighbours."""
        if isinstance(content, Compound):
            return self.assembled(content, self.outcome)
        value = self.value(depth, content)
        if self.neighbourhoods and self.choices.chance(0.4):
            value = (self.sensitive(value) if content is self.content else
                     self.stirred(value, content, (self.count(), INT)))
        if self.choices.chance(0.6):
            # Without this, many models soon hold one value everywhere.
            value = self.stirred(value, content, (self.element(), self.content))
        if found := self.source(0.85):
            is_moved = found[1] == content and self.choices.chance(0.2)
            value = found[0] if is_moved else self.stirred(value, content, found)
        return self.tamed(value) if content is INT and self.choices.chance(0.6) else value

    def rules(self, result):
        choices = self.choices

        def guarded():
            pattern = choices.pick([lambda: f"x / {self.test(1)}",
                                    lambda: f"{self.literal()} as x"])()
            return f"{pattern} => [{self.value(1, result)}]"

        rules = choices.several(0, choices.pick([0, 1, 2]), guarded)
        if self.case.failure == STRUCTURAL and self.space.has_fixed_shape and choices.chance(0.5):
            rules.append(f"x / {self.test(0)} && {self.test(0)} => []")
        patterns = covering_patterns(self.content)
        if len(patterns) > 1 and choices.chance(0.3):
            groups = [patterns[start::3] for start in range(min(3, len(patterns)))]
            return rules + [f"({' | '.join(group)}) as x => [{self.outcome(result)}]"
                            for group in groups]
        last = self.outcome(result, choices.between(1, 2))
        return rules + [f"(x : {self.content.type}) => [{last}]"]


def transformation(model, space, rules):
    model.work += space.cells * (len(rules) + len(space.directions))
    return f"(trans [ {' ; '.join(rules)} ])"


def stencil(model, space, content, result, scope):
    with model.choices.part():
        return transformation(model, space,
                              Kernel(model, content, ["x"], space, scope).rules(result))


def stage(model, operand, result, scope):
    """A lattice of `result`, made from `operand`. It has a line, since stages fail in order."""
    choices, space, content = model.choices, operand.space, operand.content
    partners = [other for other in scope.lattices if other.space is space]
    form = choices.weighted((6, "trans"), (1.5, "map"), (2 * bool(partners), "map2"))
    if form == "trans":
        return f"\n    ({stencil(model, space, content, result, scope)} {operand.text})"
    model.work += space.cells
    if form == "map":
        value = Kernel(model, content, ["x"], None, scope).outcome(result)
        return f"\n    (map (fun (x : {content.type}) -> {value}) {operand.text})"
    partner = choices.pick(partners)
    scope = replace(scope, sources=(*scope.sources, (30, lambda _: ("y", partner.content))))
    value = Kernel(model, content, ["x"], None, scope).outcome(result)
    return (f"\n    (map2 (fun (x : {content.type}) (y : {partner.content.type}) -> {value}) "
            f"{operand.text} {partner.text})")
