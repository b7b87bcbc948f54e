"""Draws an expression of a given type."""

from tree import Node

from . import definitions, transformations
from . import types as T
from .patterns import LITERALS, UNWRITABLE_FLOATS, annotated, irrefutable, refutable
from .signatures import SMALL

INFIX = {"+", "-", "*", "/", "mod", "=", "<>", "<", "<=", ">", ">=", "&&", "||", "^", "::", "@"}


def literal(value):
    return Node("literal", value)


def library_call(name, *arguments):
    return Node("call", Node("library", name), list(arguments))


def bare(node):
    return bare(node.parts[0]) if node.form == "typed" else node


class Expressions:
    def __init__(self, context):
        self.context, self.choices = context, context.choices

    def draw(self, t, scope, depth):
        if t == SMALL:
            return self.small(scope, depth)
        names, kind, deep = scope.names_of(t), T.kind(t), depth > 0
        looks = transformations.looks(self.context, t, scope)
        records = [(name, label) for name, other in scope.values if T.kind(other) == "data"
                   and (declared := self.context.data[other[1]]).is_record
                   for label, field in declared.members_at(other).items() if field == t]

        def sub(wanted):
            return self.draw(wanted, scope, depth - 1)

        def field():
            name, label = self.choices.pick(records)
            return Node("field", Node("name", name), label)

        node = self.context.one_of(
            (12 if kind == "fun" else 2 if deep else 3, lambda: self.construct(t, scope, depth)),
            (bool(names) * (5 if deep else 12),
             lambda: Node("name", self.choices.pick(names[:2] * 2 + names))),
            (5 * bool(looks), lambda: Node("look", *self.choices.pick(looks))),
            (5 * (bool(scope.elements) and t == T.seq(scope.collection[2])),
             lambda: transformations.around(self, scope)),
            (3 * bool(records), field),
            (4 * (scope.draws and t in (T.INT, T.BOOL)), lambda: self.random(t, scope)),
            (12 * deep, lambda: self.call(self.context.library, t, scope, depth)),
            (6 * (deep and bool(scope.functions)),
             lambda: self.call(scope.functions, t, scope, depth)),
            (1.5 * deep, lambda: Node(
                "if", sub(T.BOOL), sub(t),
                None if t == T.UNIT and self.choices.chance(0.5) else sub(t))),
            (1.5 * deep, lambda: self.let(t, scope, depth)),
            (1.5 * deep, lambda: self.match(t, scope, depth)),
            (deep and not scope.quiet, lambda: Node("then", sub(T.UNIT), sub(t))),
            (deep, lambda: self.call_of_value(t, scope, depth)),
            (deep and t in (T.INT, T.FLOAT), lambda: Node("negate", sub(t))),
            (deep and t == T.seq(T.INT), lambda: Node("range", sub(SMALL), sub(SMALL))),
            (7 * (deep and kind == "of"), lambda: self.transformed(t, scope, depth)))
        # Where parameters have no annotations, an undecided number would become an `int`.
        return annotated(node, t) if t == T.FLOAT and scope.generic else node

    def small(self, scope, depth):
        def number():
            return self.draw(T.INT, scope, depth)

        return self.context.one_of(
            (6, lambda: literal(self.choices.pick([1, 0, 2, 3, 2, 1, 4]))),
            (3, lambda: library_call("bit_and", number(), literal(3))), (0.5, number))

    def random(self, t, scope):
        """A draw that has few results, so that the evaluator can try each."""
        pick = self.choices.pick
        if t == T.BOOL:
            name, bounds = pick([("float_below", [0.5, 0.25, 0.9, 0.0, 1.0]),
                                 ("normal_below", [0.0, 1.0, -0.5, -2.0])])
            return library_call(name, literal(pick(bounds)))
        return library_call("random_int", self.small(scope, 0) if self.choices.chance(0.1)
                            else literal(pick([2, 2, 3])))

    def construct(self, t, scope, depth):
        """A literal, or a value put together from its parts."""
        def sub(wanted):
            return self.draw(wanted, scope, depth - 1)

        match t:
            case "tuple", *fields:
                return Node("tuple", [sub(field) for field in fields])
            case "fun", *_:
                return self.function(t, scope, depth)
            case "data", *_:
                return self.data(t, scope, depth)
            case "of", topology, content:
                return self.collection(topology, content, scope, depth)
        if t in LITERALS:
            return literal(self.choices.pick(LITERALS[t] + UNWRITABLE_FLOATS * (t == T.FLOAT)))
        return Node("name", scope.names_of(t)[0])

    def function(self, t, scope, depth):
        _, argument, result = t
        if T.kind(argument) == T.kind(result) == "of" and argument[1] == result[1] and \
                depth >= 0 and self.choices.chance(0.7):
            return transformations.draw(self, argument, result[2], scope, depth)
        patterns, bound = [], []
        while T.kind(t) == "fun" and (not patterns or self.choices.chance(0.8)):
            patterns.append(annotated(irrefutable(self.context, t[1], bound), t[1]))
            t = t[2]
        return Node("fun", patterns, self.draw(t, scope.with_values(bound), depth))

    def data(self, t, scope, depth):
        declared = self.context.data[t[1]]
        members = list(declared.members_at(t).items())
        if declared.is_record:
            first = self.choices.below(len(members))
            if depth > 0 and self.choices.chance(0.4):
                return Node("update", self.draw(t, scope, depth - 1), members[first][0],
                            self.draw(members[first][1], scope, depth - 1))
            return Node("record", list(declared.members), [
                (name, self.draw(field, scope, depth - 1))
                for name, field in members[first:] + members[:first]])
        rank = self.choices.below(len(members)) if depth > -2 else 0
        name, argument = members[rank]
        node = Node("constructor", name, rank, argument is not None)
        return Node("call", node, [self.draw(argument, scope, depth - 1)]) if argument else node

    def collection(self, topology, content, scope, depth, most=12):
        choices = self.choices
        if topology[0] == "'":
            name, t = next(pair for pair in scope.values if pair[1][:2] == ("of", topology))
            change = self.function(T.fun(t[2], content), scope, min(depth, 1) - 1)
            return library_call("map", change, Node("name", name))
        flat = content in T.SCALARS and depth >= -1

        def items(low, high):
            return Node("list", choices.several(
                low, high, lambda: self.draw(content, scope, min(depth, 1) - 1)))

        if topology in ("seq", "set", "bag", "graph"):
            values = items(0 if choices.chance(0.15) else 3 if flat else 1,
                           min(most, 8) if flat else 3)
            if topology != "graph":
                return values if topology == "seq" else library_call(topology, values)
            size = len(values.parts[0])
            return library_call("graph", values, Node("list", choices.several(
                0, 2 * size, lambda: Node("tuple", [literal(choices.below(size)) for _ in "ab"]))))

        def rows(extents):
            if len(extents) == 1:
                return items(extents[0], extents[0])
            return Node("list", [rows(extents[1:]) for _ in range(extents[0])])

        extents, room = [], most if flat else 3
        for _ in range(self.context.rank(topology)):
            extents.insert(0, min(room, choices.pick([1, 2, 3, 3, 4])))
            room //= extents[0]
        box = library_call(topology, rows(extents))
        wrap = "torus" if topology == "grid" else f"wrap_{topology}"
        return library_call(wrap, box) if choices.chance(0.35) else box

    def transformed(self, t, scope, depth):
        sources = [other for _, other in scope.values if other[:2] == t[:2]]
        source = self.choices.pick([t, t, T.of(t[1], T.INT), *sources[-3:]])
        return Node("call", transformations.draw(self, source, t[2], scope, depth - 1),
                    [self.draw(source, scope, depth - 1)])

    def candidates(self, signatures, t, scope):
        """Yields (weight, (signature, how many arguments, filled holes)) for calls of type `t`."""
        for signature in signatures:
            name, count = signature.head[1], len(signature.parameters)
            if name == "print" and scope.quiet:
                continue
            partial = T.kind(t) == "fun" and name not in ("&&", "||", "sum")
            for given in range(0 if partial else count, count + 1):
                left = [T.INT if p == SMALL else p for p in signature.parameters[given:]]
                filled = {}
                if T.fits(T.fun(*left, signature.result), t, filled) and not (
                        signature.compares and not all(map(T.is_ordered, filled.values()))):
                    yield signature.weight, (signature, given, filled)

    def instantiate(self, signature, filled, scope):
        """Fills the holes that the result left open, if it can so as to use a value in scope."""
        for parameter in reversed(signature.parameters):
            if T.kind(parameter) == "of" and self.choices.chance(0.7):
                usable = [attempt for _, t in reversed(scope.values)
                          if T.is_ordered(t) and T.fits(parameter, t, attempt := dict(filled))]
                filled = self.choices.pick(usable) if usable else filled
        for hole in T.variables(("tuple", *signature.parameters), "?"):
            if hole not in filled:
                filled[hole] = (self.context.draw_topology(scope) if hole[1] == "t" else
                                self.context.draw_type(scope, 1, ordered=True))
        return [T.substitute(parameter, filled) for parameter in signature.parameters]

    def call(self, signatures, t, scope, depth):
        candidates = list(self.candidates(signatures, t, scope))
        if not candidates:
            return self.construct(t, scope, depth)
        signature, given, filled = self.choices.weighted(*candidates)
        parameters = self.instantiate(signature, filled, scope)[:given]
        if not all(map(T.is_allowed, parameters)):
            return self.construct(t, scope, depth)
        arguments = [self.draw(parameter, scope, depth - 1) for parameter in parameters]
        return self.spell_call(signature, arguments)

    def spell_call(self, signature, arguments):
        head, name = signature.node(), signature.head[1]
        if signature.first:
            arguments = [signature.first, *arguments]
        if name == "sum":
            return annotated(Node("call", head, arguments), signature.result)
        if name in ("=", "<>") and any(bare(argument).form == "look" for argument in arguments):
            # In a guard, that might compare positions instead.
            head, name = Node("library", "<="), "<="
        if name in INFIX and len(arguments) == 2 and (
                name in ("&&", "||") or not self.choices.chance(0.1)):
            return Node("infix", name, *arguments)
        if arguments and self.choices.chance(0.1):
            function = Node("call", head, arguments[:-1]) if arguments[:-1] else head
            return Node("pipe", arguments[-1], function)
        return Node("call", head, arguments) if arguments else head

    def call_of_value(self, t, scope, depth):
        known = [other[1] for _, other in scope.values if T.kind(other) == "fun" and other[2] == t]
        argument = self.choices.pick(known) if known else self.context.draw_type(scope, 1)
        return Node("call", self.draw(T.fun(argument, t), scope, depth - 1),
                    [self.draw(argument, scope, depth - 1)])

    def let(self, t, scope, depth):
        definition, inner = definitions.draw(self, scope, depth - 1)
        body = self.draw(t, inner, depth - 1)
        if definition.form == "define" and definition.parts[1].form != "typed" and scope.generic:
            # Unannotated, a `let` might be polymorphic by accident, and so run several times.
            return Node("match", definition.parts[1], [(definition.parts[0], None, body)])
        return Node("let", definition, body)

    def match(self, t, scope, depth):
        subject_type = self.context.draw_type(scope)
        subject = self.draw(subject_type, scope, depth - 1)

        def case(make_pattern, guarded=False):
            bound = []
            pattern = make_pattern(bound)
            inner = scope.with_values(bound)
            return (pattern, self.draw(T.BOOL, inner, 1) if guarded else None,
                    self.draw(t, inner, depth - 1))

        cases = self.choices.several(0, 3, lambda: case(
            lambda bound: refutable(self.context, subject_type, bound), self.choices.chance(0.25)))
        declared = T.kind(subject_type) == "data" and self.context.data[subject_type[1]]
        if declared and not declared.is_record and self.choices.chance(0.6):
            return Node("match", subject, cases[:1] + [
                case(lambda bound: Node("variant", name,
                                        argument and irrefutable(self.context, argument, bound)))
                for name, argument in declared.members_at(subject_type).items()])
        return Node("match", subject,
                    cases + [case(lambda bound: irrefutable(self.context, subject_type, bound))])
