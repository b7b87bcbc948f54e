"""Evaluates expressions, definitions and patterns."""

from tally import Tally, is_plausible
from tree import Item, Node, Rule

from . import library
from .chance import Chance
from .matching import Application
from .strategies import STRATEGIES
from .values import RUNTIME, Failure, NoVerdict, Record, Variant, bounded, compare, seq, show


def curried(arity, function, given=()):
    if len(given) == arity:
        return function(*given)
    return lambda argument: curried(arity, function, (*given, argument))


class Machine:
    def __init__(self, lattices):
        """`lattices` gives the offsets of each declared topology, by direction."""
        self.lattices, self.output, self.fuel = lattices, [], 0
        self.chance = Chance(self.spend)
        functions = library.FUNCTIONS | library.drawing_functions(self.chance)
        self.functions = {name: (function.__code__.co_argcount, function)
                          for name, function in functions.items()}
        self.functions["print"] = 1, self.print
        for name, offsets in lattices.items():
            self.functions |= library.lattice_functions(name, len(next(iter(offsets.values()))))

    def spend(self, steps):
        self.fuel -= steps
        if self.fuel < 0:
            raise NoVerdict

    def print(self, value):
        self.output.append(value if isinstance(value, str) else show(value))
        return ()

    def evaluate(self, node, scope):
        self.spend(1)
        value = getattr(self, "_" + node.form)(node, scope, *node.parts)
        return bounded(value) if node.form in ("call", "infix", "pipe") else value

    def define(self, definition, scope):
        """Gives the scope that follows the definition."""
        inner = dict(scope)
        if definition.form == "define":
            pattern, value, evaluations = definition.parts
            for _ in range(evaluations):
                self.bind(pattern, self.evaluate(value, scope), inner)
        else:
            recursive, functions = definition.parts
            for name, patterns, body in functions:
                inner[name] = self._fun(None, inner if recursive else scope, patterns, body)
        return inner

    def bind(self, pattern, value, scope):
        """Tells whether the value fits, and adds the pattern's names to the scope."""
        def all_fit(patterns, values):
            return all(self.bind(*pair, scope) for pair in zip(patterns, values))

        match pattern.form, *pattern.parts:
            case "any", :
                return True
            case "name", name:
                scope[name] = value
                return True
            case "alias", inner, name:
                scope[name] = value
                return self.bind(inner, value, scope)
            case "literal", literal:
                return compare(literal, value) == 0
            case "typed", inner, _:
                return self.bind(inner, value, scope)
            case "either", first, second:
                return self.bind(first, value, scope) or self.bind(second, value, scope)
            case "tuple", fields:
                return all_fit(fields, value)
            case "record", _, fields:
                return all(self.bind(inner, value.fields[name], scope) for name, inner in fields)
            case "variant", name, argument:
                return value.name == name and (
                    not argument or self.bind(argument, value.argument, scope))
            case "list", items:
                return len(items) == len(value.elements) and all_fit(items, value.elements)
            case "cons", first, others:
                return bool(value.elements) and all_fit(
                    [first, others], [library.oneof(value), library.rest(value)])
        raise ValueError(f"{pattern.form} is not a pattern")

    def _literal(self, node, scope, value):
        return value

    def _name(self, node, scope, name):
        return scope[name]

    def _tuple(self, node, scope, fields):
        return tuple(self.evaluate(field, scope) for field in fields)

    def _list(self, node, scope, items):
        return seq(self.evaluate(item, scope) for item in items)

    def _typed(self, node, scope, inner, type_text):
        if inner.form == "call" and inner.parts[0].parts == ("sum",):
            # Only the type says which zero an empty sum is, so the generator always states it.
            zero = 0.0 if type_text == "float" else 0
            return library.total(zero)(self.evaluate(inner.parts[1][0], scope))
        return self.evaluate(inner, scope)

    def _record(self, node, scope, declared, fields):
        values = {name: self.evaluate(value, scope) for name, value in fields}
        return Record({name: values[name] for name in declared})

    def _field(self, node, scope, record, name):
        return self.evaluate(record, scope).fields[name]

    def _update(self, node, scope, record, name, value):
        return Record({**self.evaluate(record, scope).fields, name: self.evaluate(value, scope)})

    def _constructor(self, node, scope, name, rank, has_argument):
        return curried(int(has_argument), lambda *argument: Variant(name, rank, *argument))

    def _located(self, node, name):
        arity, function = self.functions[name]

        def located(*arguments):
            try:
                return function(*arguments)
            except library.Refusal as refusal:
                raise Failure((refusal.args[0], node)) from None
        return curried(arity, located)

    def _filter(self, node, p, c):
        if c.extents is None:
            return library.refill(c, [x for x in c.elements if p(x)])
        # On a fixed shape it may stop at the first element that it drops, as its rules may.
        x = Node("name", "x")
        rules = [Rule([Item(None, x, Node("call", Node("name", "p"), [x]))], Node("list", [x])),
                 Rule([Item(None, x)], Node("list", []))]
        trans = Node("trans", "", None, rules)
        try:
            return Application(self, trans, {"p": p}, c).result()
        except Failure as failure:
            raise Failure(*((kind, node if at is trans else at) for kind, at in failure.reports))

    def _library(self, node, scope, name):
        if name == "filter":
            return curried(2, lambda p, c: self._filter(node, p, c))
        return library.CONSTANTS[name] if name in library.CONSTANTS else self._located(node, name)

    def _call(self, node, scope, function, arguments):
        value = self.evaluate(function, scope)
        for argument in arguments:
            value = value(self.evaluate(argument, scope))
        return value

    def _pipe(self, node, scope, argument, function):
        value = self.evaluate(argument, scope)
        return self.evaluate(function, scope)(value)

    def _infix(self, node, scope, operator, left, right):
        a = self.evaluate(left, scope)
        if operator in ("&&", "||"):
            return self.evaluate(right, scope) if a == (operator == "&&") else a
        return self._located(node, operator)(a)(self.evaluate(right, scope))

    def _negate(self, node, scope, operand):
        return library.wrapped(-self.evaluate(operand, scope))

    def _range(self, node, scope, low, high):
        low, high = self.evaluate(low, scope), self.evaluate(high, scope)
        return seq(low + i for i in library.counted(max(0, high - low + 1)))

    def _if(self, node, scope, test, then, otherwise):
        branch = then if self.evaluate(test, scope) else otherwise
        return self.evaluate(branch, scope) if branch else ()

    def _then(self, node, scope, first, second):
        self.evaluate(first, scope)
        return self.evaluate(second, scope)

    def _fun(self, node, scope, patterns, body):
        def enter(*arguments):
            inner = dict(scope)
            for pattern, argument in zip(patterns, arguments):
                self.bind(pattern, argument, inner)
            return self.evaluate(body, inner)
        return curried(len(patterns), enter)

    def _let(self, node, scope, definition, body):
        return self.evaluate(body, self.define(definition, scope))

    def _match(self, node, scope, subject, cases):
        value = self.evaluate(subject, scope)
        for pattern, guard, body in cases:
            inner = dict(scope)
            if self.bind(pattern, value, inner) and (not guard or self.evaluate(guard, inner)):
                return self.evaluate(body, inner)
        raise ValueError("the generator left a case out of a match")

    def _trans(self, node, scope, strategy, duration, rules):
        return lambda c: bounded(STRATEGIES[strategy](self, node, scope, c).result())

    def _tally(self, node, scope, experiment, must_vary):
        printed = len(self.output)
        outcomes = self.chance.distribution(lambda: show(self.evaluate(experiment, scope)))
        failures = [(p, outcome) for p, outcome in outcomes if isinstance(outcome, Failure)]
        if len(self.output) != printed:
            raise NoVerdict
        if failures:
            if is_plausible(0, sum(p for p, _ in failures)):
                raise NoVerdict  # every trial might succeed
            raise Failure(*(report for _, failure in failures for report in failure.reports))
        if must_vary and max(p for p, _ in outcomes) > 0.99:
            raise NoVerdict
        self.output.append(Tally({text: p for p, text in outcomes}))
        return ()

    def _look(self, node, scope, operator, element):
        return scope["the space"].look(operator, scope["position of", element], node)

    def _around(self, node, scope, reach, element):
        reach = self.evaluate(reach, scope)
        if reach < 0:
            raise Failure((RUNTIME, node))
        values = scope["the space"].around(reach, scope["position of", element])
        self.spend(len(values.elements))
        return values

    def _same_position(self, node, scope, y, operator, direction, x, flipped):
        there = scope["the space"].step(scope["position of", x], direction)
        return (there == scope["position of", y]) == (operator == "=")
