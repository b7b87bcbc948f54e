"""Draws transformations, and lists the operators that look around a matched element."""

from dataclasses import replace

from tree import Item, Node, Rule

from . import types as T
from .patterns import irrefutable, refutable


def looks(context, t, scope):
    """The (operator, element) pairs that give a value of type `t`."""
    if not scope.elements:
        return []
    _, topology, content = scope.collection
    directions = context.directions(topology)
    operators = [("neighbors", T.seq(content))] + [(f"is_{d}", T.BOOL) for d in directions]
    operators += {"seq": [("index", T.INT)], "graph": [("vertex", T.INT)],
                  "grid": [("row", T.INT), ("column", T.INT), ("moore", T.seq(content))]
                  }.get(topology, [])
    if topology in context.lattices:
        operators.append((f"{topology}_position", T.product(*[T.INT] * context.rank(topology))))
    return [(operator, x) for operator, gives in operators if gives == t for x in scope.elements]


def around(expressions, scope):
    return Node("around", expressions.small(scope, 0), expressions.choices.pick(scope.elements))


def inside(scope, source):
    """The scope of the rules that transform a collection of type `source`."""
    others = tuple(pair for pair in scope.values if pair[0] != "self")
    return replace(scope, values=(*others, ("self", source)), collection=source, elements=(),
                   quiet=True)


def draw(expressions, source, result, scope, depth, fewest=0):
    """A transformation from the collection type `source` to one of `result`.

    It has at least `fewest` rules before the last.
    """
    choices = expressions.choices

    def builder():
        return RuleBuilder(expressions, inside(scope, source), min(max(depth, 1), 2))

    rules = choices.several(fewest, choices.pick([1, 2, 3]), lambda: builder().rule(result))
    with choices.part():
        return Node("trans", "asynchronous" * choices.chance(0.12), None,
                    rules + last_rules(builder, result))


def last_rules(builder, result):
    """One rule, or one for each form that an element can take. `builder` starts a rule."""
    first = builder()
    forms = first.forms()
    if len(forms) < 2 or not first.choices.chance(0.5):
        return [first.last_rule(result)]
    start = first.choices.below(len(forms))
    return [builder().share_of_last(form, result) for form in forms[start:] + forms[:start]]


class RuleBuilder:
    def __init__(self, expressions, scope, depth, repeats=0.22):
        self.expressions, self.context = expressions, expressions.context
        self.choices, self.scope, self.depth = expressions.choices, scope, depth
        _, self.topology, self.content = scope.collection
        self.directions = self.context.directions(self.topology)
        self.items, self.repeats = [], repeats

    def element(self, can_fail):
        bound = []
        pattern = self.context.one_of(
            (5, lambda: None), (1, lambda: irrefutable(self.context, self.content, bound)),
            (can_fail, lambda: refutable(self.context, self.content, bound)))
        return self.named(pattern, bound)

    def named(self, pattern, bound):
        """Gives the pattern with a name for the element, and the scope that has its names."""
        name = self.context.fresh("x")
        scope = replace(self.scope.with_values([*bound, (name, self.content)]),
                        elements=(*self.scope.elements, name))
        return Node("alias", pattern, name) if pattern else Node("name", name), scope

    def guard(self, scope):
        names, choices = scope.elements, self.choices

        def test():
            return self.expressions.draw(T.BOOL, scope, self.depth)

        def between_elements():
            return Node("infix", choices.pick(["<", "=", ">=", "<>"]), Node("name", names[-1]),
                        self.expressions.draw(self.content, scope, 0))

        def by_position():
            y, x = choices.pick([(names[-1], names[-2])] * 3 + [(names[0], names[-1])])
            same = Node("same_position", y, choices.pick(["=", "=", "=", "<>"]),
                        choices.pick(self.directions), x, choices.chance(0.3))
            return self.context.one_of(
                (2, lambda: same), (1, lambda: Node("infix", "&&", test(), same)),
                (1, lambda: Node("infix", choices.pick(["&&", "||"]), same, test())))

        return self.context.one_of(
            (6, lambda: None), (2, test),
            (3 * (bool(names) and T.is_ordered(self.content)), between_elements),
            (2 * (len(names) > 1 and bool(self.directions)), by_position))

    def item(self):
        choices = self.choices
        link = choices.pick(self.directions) if self.directions and choices.chance(0.25) else None
        pattern, inner = self.element(can_fail=True)
        if not choices.chance(self.repeats):
            self.scope = inner
            self.items.append(Item(link, pattern, self.guard(inner)))
            return
        inner_guard, name = self.guard(inner), self.context.fresh("run")
        self.scope = self.scope.with_values([(name, T.seq(self.content))])
        guard = self.expressions.draw(T.BOOL, self.scope, 2) if choices.chance(0.3) else None
        self.items.append(Item(link, pattern, guard, choices.pick("*+"), choices.chance(0.3),
                               inner_guard, name))

    def one_value(self, result):
        def neighbour():
            d, x = self.choices.pick(self.directions), self.choices.pick(self.scope.elements)
            look = Node("look", d, x)
            if self.choices.chance(0.2):
                return look
            return Node("if", Node("look", f"is_{d}", x), Node("name", x), look)

        def from_around():
            near = around(self.expressions, self.scope)
            order = Node("library", self.choices.pick(["min", "max"]))
            return Node("call", Node("library", "fold"),
                        [order, Node("name", self.scope.elements[0]), near])

        is_alike = bool(result == self.content and self.scope.elements)
        has_neighbour = is_alike and bool(self.directions)
        return self.context.one_of(
            (4, lambda: self.expressions.draw(result, self.scope,
                                              self.choices.between(0, self.depth))),
            (has_neighbour, neighbour), (0.5 * (is_alike and T.is_ordered(result)), from_around))

    def of_same_length(self, result):
        if not any(item.repeat for item in self.items):
            return Node("list", [self.one_value(result) for _ in self.items])
        values = Node("list", [])
        for item in self.items:
            if item.repeat:
                change = self.expressions.function(T.fun(self.content, result), self.scope, 0)
                run = Node("call", Node("library", "map"), [change, Node("name", item.name)])
                values = Node("infix", "@", run, values)
            else:
                values = Node("infix", "::", self.one_value(result), values)
        return values

    def right_side(self, result):
        free = 1 if self.topology in ("seq", "set", "bag") else 0.04
        values = self.context.one_of(
            (3, lambda: self.of_same_length(result)),
            (2 * free, lambda: Node("list", self.choices.several(
                0, 3, lambda: self.one_value(result)))),
            (free, lambda: self.expressions.draw(T.seq(result), self.scope, self.depth)))
        if self.choices.chance(0.04):
            # Lines that are all alike read the same in any order.
            return Node("then", Node("call", Node("library", "print"), [Node("literal", "fired")]),
                        values)
        return values

    def rule(self, result):
        self.choices.several(1 + self.choices.chance(0.5), 3, self.item)
        return Rule(self.items, self.right_side(result))

    def last_rule(self, result):
        pattern, self.scope = self.element(can_fail=False)
        self.items.append(Item(None, pattern))
        return Rule(self.items, self.right_side(result))

    def forms(self):
        """The elements' truth values, or their (constructor, type of argument) pairs."""
        if self.content == T.BOOL:
            return [False, True]
        declared = T.kind(self.content) == "data" and self.context.data[self.content[1]]
        if not declared or declared.is_record:
            return []
        return list(declared.members_at(self.content).items())

    def share_of_last(self, form, result):
        bound = []
        pattern = Node("literal", form) if self.content == T.BOOL else Node(
            "variant", form[0], form[1] and irrefutable(self.context, form[1], bound))
        pattern, self.scope = self.named(pattern, bound)
        self.items.append(Item(None, pattern))
        return Rule(self.items, self.right_side(result), shares_last=True)
