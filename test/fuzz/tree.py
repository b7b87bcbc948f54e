"""The tree that the whole-language generator makes and the evaluator runs, and its source text.

The methods of `Writer` list the forms of node, and the parts of each.
"""

import math
from dataclasses import dataclass

from tally import TRIALS

# Library functions that the evaluator knows only in these combinations. The `if` ties the types.
COMPOSITES = {
    "float_below": "fun x -> random_float () < x",
    "normal_below": "fun x -> random_normal () < x",
    "through_show": "fun v -> if true then read (show v) else v",
    "through_text": 'fun v -> write_text "t" (show v); if true then read (read_text "t") else v',
    "through_csv": 'fun v -> write_csv "t.csv" v; if true then read_csv "t.csv" else v',
    "through_rle": 'fun g -> write_rle "t.rle" g; read_rle "t.rle"',
    "through_image": 'fun g -> write_image "t.png" (fun c -> c) g; read_image "t.png"',
}


class Node:
    def __init__(self, form, *parts):
        self.form, self.parts = form, parts
        self.lines = set()  # where its own tokens were last written


@dataclass
class Item:
    link: str | None  # a direction, or None for a comma
    element: Node
    guard: Node | None = None
    # The rest is for repetitions, whose `element` and `inner_guard` apply to each element.
    repeat: str = ""
    longest: bool = False
    inner_guard: Node | None = None
    name: str = ""


@dataclass
class Rule:
    items: list[Item]
    right_side: Node
    rate: Node | None = None
    shares_last: bool = False  # whether it is one of several that together are the last rule


def quoted(text):
    for plain, escape in zip('\\"\n\t\r', '\\"ntr'):
        text = text.replace(plain, "\\" + escape)
    return f'"{text}"'


def literal_text(value):
    if isinstance(value, str):
        return quoted(value)
    if isinstance(value, float) and not math.isfinite(value):
        return f"({0.0 if math.isnan(value) else math.copysign(1, value)} / 0.0)"
    text = repr(value).lower()
    return f"({text})" if text.startswith("-") else text


def separated(separator, groups):
    """Each group is a piece, or a list of pieces."""
    pieces = []
    for group in groups:
        pieces += [separator, group]
    return pieces[1:]


class Writer:
    """Whatever can fail starts a line, so that an error's line tells which operation it was."""

    def __init__(self):
        self.chunks, self.line = [], 1

    def write(self, piece, owner=None):
        if isinstance(piece, Node):
            self.write(getattr(self, "_" + piece.form)(*piece.parts), piece)
        elif isinstance(piece, list):
            for inner in piece:
                self.write(inner, owner)
        else:
            self.chunks.append(piece)
            self.line += piece.count("\n")
            if owner and piece.strip():
                owner.lines.add(self.line)

    # Both expressions and patterns

    def _literal(self, value):
        return literal_text(value)

    def _name(self, name):
        return name

    def _tuple(self, fields):
        return ["(", separated(", ", fields), ")"]

    def _list(self, items):
        return ["[", separated(", ", items), "]"]

    def _typed(self, inner, type_text):
        return ["(", inner, f" : {type_text})"]

    def _record(self, _declared, fields):
        return ["{ ", separated("; ", ([name, " = ", value] for name, value in fields)), " }"]

    def _constructor(self, name, _rank, _has_argument):
        return name

    # Expressions

    def _library(self, name):
        if name in COMPOSITES:
            return f"({COMPOSITES[name]})"
        return name if name[0].isalpha() and name != "mod" else f"( {name} )"

    def _call(self, function, arguments):
        return ["\n  (" if function.form == "library" else "(",
                separated(" ", [function, *arguments]), ")"]

    def _pipe(self, argument, function):
        return ["(", argument, " |> ", function, ")"]

    def _infix(self, operator, left, right):
        can_fail = operator in ("/", "mod", "::", "@")
        return ["(", left, "\n  " if can_fail else " ", operator, " ", right, ")"]

    def _negate(self, operand):
        return ["(- ", operand, ")"]

    def _range(self, low, high):
        return ["[", low, " .. ", high, "]"]

    def _if(self, test, then, otherwise):
        return ["(if ", test, " then ", then, [" else ", otherwise] if otherwise else [], ")"]

    def _then(self, first, second):
        return ["(", first, "; ", second, ")"]

    def _fun(self, patterns, body):
        return ["(fun ", separated(" ", patterns), " -> ", body, ")"]

    def _let(self, definition, body):
        return ["(", definition, " in\n  ", body, ")"]

    def _match(self, subject, cases):
        return ["(match ", subject, " with",
                [["\n  | ", pattern, [" when ", guard] if guard else [], " -> ", body]
                 for pattern, guard, body in cases], ")"]

    def _field(self, record, name):
        return ["(", record, f").{name}"]

    def _update(self, record, name, value):
        return ["{ ", record, f" with {name} = ", value, " }"]

    def _look(self, operator, element):
        return f"\n  ({operator} {element} self)"

    def _around(self, reach, element):
        return ["\n  (around (", reach, f") {element} self)"]

    def _same_position(self, y, operator, direction, x, flipped):
        sides = [y, f"{direction} {x} self"]
        return "(" + f" {operator} ".join(sides[::-1] if flipped else sides) + ")"

    def _tally(self, experiment, _must_vary):
        return [f"print (counts (init {TRIALS} (fun _ -> show ", experiment, ")))"]

    def _trans(self, strategy, duration, rules):
        words = filter(None, ["trans", strategy, duration is not None and literal_text(duration)])
        lines = ([[self._item(item, index) for index, item in enumerate(rule.items)], " => ",
                  rule.right_side, [" with rate ", rule.rate] if rule.rate else []]
                 for rule in rules)
        return ["\n  (", " ".join(words), " [ ", separated("\n  ; ", lines), " ])"]

    def _item(self, item, index):
        link = "" if index == 0 else f" |{item.link}> " if item.link else ", "
        body = item.element
        if item.repeat:
            body = ["longest " * item.longest, "(", body,
                    [" / ", item.inner_guard] if item.inner_guard else [],
                    f"){item.repeat} as {item.name}"]
        return [link, body, [" / ", item.guard] if item.guard else []]

    # Definitions

    def _define(self, pattern, value, _evaluations):
        return ["let ", pattern, " = ", value]

    def _functions(self, recursive, functions):
        return ["let rec " if recursive else "let ", separated("\n  and ", (
            [separated(" ", [name, *patterns]), " = ", body]
            for name, patterns, body in functions))]

    # Patterns

    def _any(self):
        return "_"

    def _alias(self, pattern, name):
        return ["(", pattern, f" as {name})"]

    def _either(self, first, second):
        return ["(", first, " | ", second, ")"]

    def _variant(self, name, argument):
        return ["(", name, " ", argument, ")"] if argument else name

    def _cons(self, first, others):
        return ["(", first, " :: ", others, ")"]
