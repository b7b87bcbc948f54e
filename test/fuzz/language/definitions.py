"""Draws a `let`, and gives it with the scope that follows it."""

from dataclasses import replace

from tree import Node

from . import types as T
from .patterns import annotated, irrefutable, named
from .signatures import Signature


def draw(expressions, scope, depth):
    return expressions.context.one_of(
        (5, lambda: value(expressions, scope, depth)),
        (4, lambda: Functions(expressions, scope, depth).draw()))


def value(expressions, scope, depth):
    context, bound = expressions.context, []
    t = context.draw_type(scope)
    if context.choices.chance(0.4):
        t = T.of(context.draw_topology(scope), context.draw_type(scope, 1, ordered=True))
    right_side = annotated(expressions.draw(t, scope, depth), t)
    pattern = irrefutable(context, t, bound)
    hidden = [name for name, _ in scope.values if name.startswith("v")]
    if pattern.form == "name" and hidden and not scope.generic and not scope.collection and \
            context.choices.chance(0.1):
        name = context.choices.pick(hidden)
        pattern, bound = Node("name", name), [(name, t)]
        scope = replace(scope, values=tuple(pair for pair in scope.values if pair[0] != name))
    return Node("define", pattern, right_side, 1), scope.with_values(bound)


def polymorphic_non_value(expressions, scope):
    """A `let` that prints once for each type at which it is used, and an expression of its uses."""
    context, choices = expressions.context, expressions.choices
    name, x = Node("name", context.fresh("poly")), Node("name", "x")
    is_function = choices.chance(0.5)
    made = choices.pick([x, Node("tuple", [x, x]), Node("list", [x])])
    right_side = Node("then", Node("call", Node("library", "print"), [Node("literal", "made")]),
                      Node("fun", [x], made) if is_function else Node("list", []))

    def use():
        t = context.draw_type(scope, 1)
        argument = annotated(expressions.draw(t, scope, 1), t)
        return t, Node("call", name, [argument]) if is_function else Node(
            "infix", "::", argument, name)

    uses = choices.several(0, 3, use)
    return Node("let", Node("define", name, right_side, max(1, len({t for t, _ in uses}))),
                Node("list", [Node("call", Node("library", "show"), [node]) for _, node in uses]))


class Functions:
    """One function, or two that call each other. A recursion uses up a count or a collection."""

    def __init__(self, expressions, scope, depth):
        self.expressions, self.context = expressions, expressions.context
        self.choices, self.outer, self.depth = expressions.choices, scope, max(depth, 1)
        # A value of each variable's type comes first, so that the body can always make one.
        self.parameters, self.holes = [], {}
        if self.choices.chance(0.5):
            self.parameters = [self.variable("a") for _ in range(self.choices.between(1, 2))]
            if self.choices.chance(0.6):
                self.parameters.append(T.of(self.variable("t"), self.parameters[0]))
        self.witnesses = len(self.parameters)
        self.scope = replace(scope, generic=scope.generic or bool(self.holes))
        typing = self.scope.with_values(("", t) for t in self.parameters)
        self.parameters += self.choices.several(0 if self.holes else 1, 2,
                                                lambda: self.context.draw_type(typing))
        self.result = self.context.draw_type(typing.with_values(("", t) for t in self.parameters))
        self.walked = T.of(self.context.draw_topology(typing),
                           self.context.draw_type(typing, 0, ordered=True))

    def variable(self, sort):
        name = self.context.fresh(sort)
        self.holes["'" + name] = "?" + name
        return "'" + name

    def bind_parameters(self):
        bound = []
        patterns = [annotated((named if index < self.witnesses else irrefutable)(
            self.context, t, bound), t) for index, t in enumerate(self.parameters)]
        return patterns, self.scope.with_values(bound)

    def signature(self, name, leading=(), first=None):
        """As seen from outside, where its variables are holes."""
        parameters = [T.substitute(t, self.holes) for t in (*leading, *self.parameters)]
        return Signature(("name", name), parameters, T.substitute(self.result, self.holes),
                         compares=True, first=first)

    def step(self, callee, smaller, scope):
        """The branch that may recur, on `smaller`: as a tail call, or anywhere."""
        recursion = Signature(("name", callee), self.parameters, self.result, 8, first=smaller)
        if self.choices.chance(0.5):
            return self.expressions.call([recursion], self.result, scope, self.depth)
        inner, bound = scope.with_functions([recursion]), []
        call = self.expressions.call([recursion], self.result, scope, 1)
        pattern = named(self.context, self.result, bound)
        return Node("match", call, [(pattern, None, self.expressions.draw(
            self.result, inner.with_values(bound), self.depth))])

    def counting(self, name, callee):
        patterns, scope = self.bind_parameters()
        counter = self.context.fresh("n")
        n, scope = Node("name", counter), scope.with_values([(counter, T.INT)])
        return name, [n, *patterns], Node(
            "if", Node("infix", "<=", n, Node("literal", 0)),
            self.expressions.draw(self.result, scope, 1),
            self.step(callee, Node("infix", "-", n, Node("literal", 1)), scope))

    def walking(self, name, callee):
        patterns, scope = self.bind_parameters()
        labels = [self.context.fresh(stem) for stem in ("c", "head", "tail")]
        c, head, tail = (Node("name", label) for label in labels)
        scope = scope.with_values([(labels[0], self.walked)])
        inner = scope.with_values(zip(labels[1:], [self.walked[2], self.walked]))
        if self.result == self.walked:
            # Refilling what was vacated rebuilds a collection of any topology.
            recursion = Signature(("name", callee), self.parameters, self.result, first=tail)
            base, step = c, Node("infix", "::", self.expressions.draw(self.walked[2], inner, 1),
                                 self.expressions.call([recursion], self.result, inner, 1))
        else:
            base = self.expressions.draw(self.result, scope, 1)
            step = self.step(callee, tail, inner)
        if self.choices.chance(0.5):
            body = Node("match", c, [(Node("cons", head, tail), None, step),
                                     (Node("any"), None, base)])
        else:
            empty, *parts = (Node("call", Node("library", function), [c])
                             for function in ("is_empty", "oneof", "rest"))
            body = Node("if", empty, base, Node("match", Node("tuple", parts),
                                                [(Node("tuple", [head, tail]), None, step)]))
        return name, [annotated(c, self.walked), *patterns], body

    def draw(self):
        shape = self.choices.pick([None, None, self.counting, self.walking])
        count = 2 if shape and self.choices.chance(0.2) else 1
        names = [self.context.fresh("f") for _ in range(count)]
        if not shape:
            patterns, scope = self.bind_parameters()
            body = self.expressions.draw(self.result, scope, self.depth)
            functions = [(names[0], patterns, body)]
            signature = self.signature(names[0])
        elif shape == self.counting:
            signature = self.signature(names[0], first=Node("literal", self.choices.below(6)))
        else:
            self.result = self.walked if self.choices.chance(0.3) else self.result
            signature = self.signature(names[0], [self.walked])
        if shape:
            functions = [shape(name, callee) for name, callee in zip(names, names[::-1])]
        return Node("functions", bool(shape), functions), self.outer.with_functions([signature])
