"""Guards and right sides: expressions over the matched elements and what lies around them."""

from .case import RUNTIME
from .contents import BIT, BOOL, DIGIT, FLOAT, FLOATS, INT, INTEGERS, WIDE_INT, WOOD

COMPARISONS = ["=", "<>", "<", "<=", ">", ">="]
CONNECTIVES = ["&&", "||", "&&", "||", "<>", "="]


class Terms:
    """Every method gives text that can stand as an argument."""

    def __init__(self, case, content, names, space=None, finite=False):
        """Terms look around `names` if there is a space; `finite` ones ignore coordinates."""
        self.case, self.choices, self.content = case, case.choices, content
        self.names, self.space, self.finite = names, space, finite
        self.directions = space.directions if space else []
        self.neighbourhoods = space.neighbourhoods if space else []
        self.coordinates = space.coordinates if space and not finite else []
        self.may_fail = case.failure == RUNTIME

    def _one_of(self, *options):
        with self.choices.part():
            return self.choices.weighted(*options)()

    def literal(self, content=None):
        return self.choices.pick((content or self.content).values)

    def element(self):
        """A matched element or a neighbour of one."""
        x = self.choices.pick(self.names)
        if not self.directions or not self.choices.chance(0.6):
            return x
        d = self.choices.pick(self.directions)
        edge = self.choices.pick([x, self.literal()])
        return self.choices.weighted(
            (3, f"(if is_{d} {x} self then {edge} else {d} {x} self)"),
            (1, f"(if not (is_{d} {x} self) then {d} {x} self else {edge})"),
            (12 if self.space.wraps else self.may_fail, f"({d} {x} self)"))

    def around(self):
        """A sequence of nearby values."""
        x = self.choices.pick(self.names)
        if self.neighbourhoods and not self.choices.chance(0.15):
            near = f"({self.choices.pick(self.neighbourhoods)} {x} self)"
            return f"({x} :: {near})" if self.choices.chance(0.1) else near
        return f"[{', '.join(self.choices.several(1, 4, self.element))}]"

    def property_of(self, v):
        literal = self.literal()
        return self.choices.weighted(
            (6 * (self.content is BOOL), v), (self.content is BOOL, f"(not {v})"),
            (4, f"({v} = {literal})"),
            (2, f"({v} {self.choices.pick(COMPARISONS)} {literal})"),
            (1, f"({v} {self.choices.pick(COMPARISONS)} {self.choices.pick(self.names)})"),
            (1, f"(match {v} with {literal} -> true | _ -> false)"))

    def number_of(self, v, kinds):
        """Reads an int or a float out of the value `v`."""
        if self.content in kinds:
            return v
        fields = [read.format(v) for read, content in self.content.fields if content in kinds]
        if fields:
            return self.choices.pick(fields)
        if self.content is WOOD and kinds is INTEGERS:
            return f"(match {v} with Fire age' -> age' | Tree -> 1 | Bare -> 0)"
        zero, one = kinds[0].values[:2]
        return f"(if {self.property_of(v)} then {one} else {zero})"

    def count(self):
        """A number from 0 to 9, except on a graph."""
        with self.choices.part():
            near, test = self.around(), self.property_of("v")
            terms = " + ".join(self.choices.several(
                2, 8, lambda: f"(if {self.property_of(self.element())} then 1 else 0)"))
            return self.choices.weighted(
                (5, f"(count (fun v -> {test}) {near})"),
                (8 * (self.content is BIT), f"(sum {near})"),
                (1, f"(size (filter (fun v -> {test}) {near}))"),
                (1, f"(sum (map (fun v -> if {test} then 1 else 0) {near}))"),
                (1, f"(fold (fun n v -> if {test} then n + 1 else n) 0 {near})"),
                (1, f"(occurrences {self.literal()} {near})"),
                (0.5, f"(size {near})"), (1, f"({terms})"))

    def test(self, depth):
        pick, deep = self.choices.pick, depth > 0

        def counted():
            total = self.count()
            a, b = self.choices.below(5), self.choices.below(9)
            return pick([f"({total} {pick(COMPARISONS)} {self.case.constant(a)})",
                         f"(let k = {total} in k = {a} || k = {b})",
                         f"(let k = {total} in k >= {a} && k <= {b})",
                         f"(member {total} {pick(['[%d, %d]', '(set [%d, %d])']) % (a, b)})",
                         f"(match {total} with {a} | {a + b + 1} -> true | _ -> false)",
                         f"({total} mod 2 = 1)",
                         f"(bit_and (shift_right {self.choices.below(512)} {total}) 1 = 1)"])

        def at_edge():
            d, x = pick(self.directions), pick(self.names)
            return pick([f"(is_{d} {x} self)",
                         f"(not (is_{d} {x} self) && {self.property_of(f'({d} {x} self)')})"])

        def compared(term):
            return lambda: f"({term()} {pick(COMPARISONS)} {term()})"

        looks = bool(self.neighbourhoods)
        return self._one_of(
            (4, lambda: self.property_of(self.element())),
            (2, compared(self.element)),
            (6 * looks, counted),
            (looks, lambda: f"({pick(['exists', 'forall'])} (fun v -> {self.property_of('v')}) "
                            f"{self.around()})"),
            (looks, lambda: f"(member {self.literal()} {self.around()})"),
            (bool(self.directions), at_edge),
            (2 * deep, compared(lambda: self.integer(depth - 1))),
            (deep and not self.finite and 0.5, compared(lambda: self.real(depth - 1))),
            (4 * deep, lambda: f"({self.test(depth - 1)} {pick(CONNECTIVES)} "
                               f"{self.test(depth - 1)})"),
            (deep, lambda: f"(not {self.test(depth - 1)})"))

    def _folded(self, kinds):
        near, v, zero = self.around(), self.number_of("v", kinds), kinds[0].values[0]
        start = self.number_of(self.names[0], kinds)
        combine = self.choices.pick([f"a + {v}", f"max a {v}", f"min a {v}", f"a + a - {v}"])
        return self.choices.weighted(
            (3 * (self.content in kinds), f"(sum {near} + {zero})"),
            (self.content in kinds, f"(fold (+) {zero} {near})"),
            (1, f"(sum (map (fun v -> {v}) {near}) + {zero})"),
            (2, f"(fold (fun a v -> {combine}) {start} {near})"))

    def integer(self, depth):
        pick, deep = self.choices.pick, depth > 0

        def sub():
            return self.integer(depth - 1)

        def divided():
            operator = pick(["/", "mod"])
            return pick([f"({sub()} {operator} {self.case.constant(pick([2, 3, 4, 7, -1, -4]))})",
                         f"(let d = {sub()} in if d = 0 then 0 else 1000 {operator} d)"])

        def failing():
            return pick([f"(100 / ({sub()} - {self.choices.below(9)}))",
                         f"(nth [3, 1, 4, 1, 5, 9] {sub()})",
                         f"(if {sub()} = {self.choices.below(70)} then fail \"hit\" else 1)"])

        looks = bool(self.neighbourhoods)
        return self._one_of(
            (4, lambda: self.number_of(self.element(), INTEGERS)),
            (2, lambda: self.case.constant(pick([0, 1, 2, 3, 4, -1, 8, 255]))),
            (2 * looks, self.count), (2 * looks, lambda: self._folded(INTEGERS)),
            (bool(self.coordinates), lambda: pick(self.coordinates).format(pick(self.names))),
            (5 * deep, lambda: f"({sub()} {pick('+-*+')} {sub()})"),
            (2 * deep, divided), (4 * deep * self.may_fail, failing),
            (deep, lambda: f"({pick(['min', 'max', 'bit_and', 'bit_or', 'bit_xor', 'compare'])} "
                           f"{sub()} {sub()})"),
            (deep * 0.5, lambda: f"({pick(['shift_left', 'shift_right'])} {sub()} {sub()})"),
            (deep * 0.5, lambda: f"({pick(['abs', '-'])} {sub()})"),
            (deep, lambda: f"(if {self.test(depth - 1)} then {sub()} else {sub()})"))

    def real(self, depth):
        pick, deep = self.choices.pick, depth > 0

        def sub():
            return self.real(depth - 1)

        return self._one_of(
            # The annotation decides the `num` in a transformation that is a phrase of its own.
            (4, lambda: f"({self.number_of(self.element(), FLOATS)} : float)"),
            (2, lambda: self.case.constant(self.literal(FLOAT).strip("()"))),
            (2 * bool(self.neighbourhoods), lambda: f"({self._folded(FLOATS)} : float)"),
            (7 * deep, lambda: f"({sub()} {pick('+-*+*/')} {sub()})"),
            (deep, lambda: f"({pick(['min', 'max'])} {sub()} {sub()})"),
            (deep, lambda: f"({pick(['abs', '-', 'sqrt'])} {sub()})"),
            (deep * 0.5, lambda: f"(float {self.integer(depth - 1)})"),
            (deep, lambda: f"(if {self.test(depth - 1)} then {sub()} else {sub()})"))

    def _table(self, content):
        cells = [self.literal(content) for _ in range(self.choices.pick([10, 10, 16]))]
        if self.may_fail:
            del cells[self.choices.between(3, 8):]
        table = f"[{', '.join(cells)}]"
        if self.choices.chance(0.5):
            table = self.case.define("table", table)
        if not self.space or self.space.kind == "graph" or len(self.directions) > 8:
            return f"(nth {table} (min 9 {self.count()}))"
        if self.choices.chance(0.4):
            bits = [f"(if {self.property_of(self.element())} then {bit} else 0)" for bit in "421"]
            return f"(nth {table} ({' + '.join(bits)}))"
        return f"(nth {table} {self.count()})"

    def sensitive(self, value):
        """Like `value`, but changed by every neighbour; drawn terms often ignore most of them."""
        x, (low, high) = self.names[0], self.content.values[:2]
        near = f"({self.choices.pick(self.neighbourhoods)} {x} self)"
        if self.content in (INT, WIDE_INT, FLOAT):
            return f"(fold (fun a v -> v - a) {value} {near})"
        return (f"(if count (fun v -> v = {high}) {near} mod 2 = 0 then {value} "
                f"else if {x} = {high} then {low} else {high})")

    def value(self, depth, content=None):
        content, deep = content or self.content, depth > 0

        def sub():
            return self.value(depth - 1, content)

        def matched():
            cases = "".join(f"{literal} -> {sub()} | " for literal in self.content.values[1:3])
            return f"(match {self.element()} with {cases}_ -> {sub()})"

        def by_count():
            k = self.choices.below(4)
            return (f"(match ({self.names[0]}, {self.count()}) with ({self.literal()}, {k}) -> "
                    f"{sub()} | (_, {k + 1}) -> {sub()} | _ -> {sub()})")

        same, small = content is self.content, content in (BIT, DIGIT)
        return self._one_of(
            (2 * same, self.element), (1, lambda: self.literal(content)),
            (10 * (content is BOOL), lambda: self.test(depth)),
            (14 * (content in INTEGERS and not small), lambda: self.integer(depth)),
            (3 * small, lambda: f"(abs ({self.integer(depth)} mod {len(content.values)}))"),
            (14 * (content in FLOATS), lambda: self.real(depth)),
            (3 * (content is WOOD), lambda: f"(Fire {self.value(depth - 1, INT)})"),
            (10 * bool(content.fields), lambda: content.form.format(
                *(self.value(depth - 1, field) for _, field in content.fields))),
            (same, lambda: f"(fold {self.choices.pick(['min', 'max'])} {self.names[0]} "
                           f"{self.around()})"),
            (1.5 * content.finite, lambda: self._table(content)),
            (5 * deep, lambda: f"(if {self.test(depth - 1)} then {sub()} else {sub()})"),
            (deep, matched), (deep, by_count))
