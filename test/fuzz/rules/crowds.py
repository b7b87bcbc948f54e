"""Programs with dozens of fields, captures, arguments or live values, which the compiler boxes.

-O0 boxes them too, so each value is worked out here, and the program claims it.
"""

import json

TYPES = {int: "int", str: "string", list: "[seq]int"}


class Crowd:
    """One expression that binds many names, each in the scope of those before."""

    def __init__(self, case):
        self.case, self.choices = case, case.choices
        self.opened, self.closers = [], []
        self.values = {"one": 1}
        self.callables = {}
        self.hide = case.define("hide", "fun x -> nth [x, x] one")
        kinds = self.choices.pick([[int], [str, list], list(TYPES)])
        self.fields = {case.fresh("f"): kinds[i % len(kinds)]
                       for i in range(self.choices.pick([45, 15, 41, 40, 39]))}
        members = "; ".join(f"{field} : {TYPES[kind]}" for field, kind in self.fields.items())
        case.declarations.append(f"type {case.fresh('wide')} = {{ {members} }}")
        for start in [("show one", "1"), ("[one]", [1])] * self.choices.pick([1, 12, 25]):
            self.bind(*start)
        self.bind(*self.record({field: self.name(kind) for field, kind in self.fields.items()}))

    def name(self, kind):
        """A name in scope, or a call of a local function, with its value."""
        known = [*self.values.items(), *self.callables.items()]
        return self.choices.pick([pair for pair in reversed(known) if type(pair[1]) is kind])

    def bind(self, text, value):
        name = self.case.fresh("v")
        opening, closer = self.choices.weighted(
            (4, (f"let {name} = {text} in", "")),
            (2, (f"({text}) |> {self.hide} (fun {name} ->", ")")),
            (1, (f"let next {name} =", f" in next ({text})")),
            (1, (f"let {name} = {text} in if one < 0 then false else", "")),
            (1, (f"let {name} = {text} in let rec again n = if n > 0 then again (n - 1) else (",
                 ") in again one")))
        self.opened.append(opening)
        self.closers.insert(0, closer)
        self.values[name] = value

    @staticmethod
    def record(fields, base=None):
        items = "; ".join(f"{field} = {text}" for field, (text, _) in fields.items())
        text, value = (f"{base[0]} with ", base[1]) if base else ("", {})
        return f"{{ {text}{items} }}", value | {field: new for field, (_, new) in fields.items()}

    def changed(self, text, value):
        number, amount = self.name(int)
        if isinstance(value, int):
            return f"({text} * 3 + {number}) mod 1009", (value * 3 + amount) % 1009
        if isinstance(value, str):
            return f"{text} ^ show {number}", value + str(amount)
        return f"{number} :: {text}", [amount, *value]

    def change(self):
        self.bind(*self.changed(*self.name(self.choices.pick(list(TYPES)))))

    def select(self):
        (text, value), field = self.name(dict), self.choices.pick(list(self.fields))
        self.bind(f"({text}).{field}", value[field])

    def update(self):
        text, value = self.name(dict)
        fields = self.choices.several(1, 3, lambda: self.choices.pick(list(self.fields)))
        update, value = self.record({field: self.changed(f"r.{field}", value[field])
                                     for field in fields}, ("r", value))
        self.bind(self.choices.pick([
            f"let r = {text} in {update}", f"iterate one (fun r -> {update}) ({text})",
            f"oneof (map (fun r -> {update}) [{text}])",
            f"let r = {text} in if one > 0 then {update} else r"]), value)

    def store(self):
        text, value = self.name(dict)
        self.bind(self.choices.pick([
            "read (show ({0}))", "oneof (set [{0}, {0}])", "fst (oneof (counts (bag [{0}])))",
            "oneof (bag_of_counts [({0}, 2)])", "max ({0}) ({0})"]).format(text)
            .join(["nth [", f", {text}] (one - 1)"]), value)

    def choose(self):
        kind = self.choices.pick([str, list])
        options = [pair for pair in self.values.items() if type(pair[1]) is kind]
        index = self.choices.below(len(options))
        use = self.choices.pick(["{}", "{}", "oneof (init one (fun _ -> {}))"] + (
            ["rest (0 :: {})"] if kind is list else []))
        arms = list(enumerate(use.format(name) for name, _ in options))
        self.bind(self.choices.pick([
            f"(match one * {index} with {' '.join(f'| {i} -> {name}' for i, name in arms)} | _ ->",
            "(" + " ".join(f"if one * {index} = {i} then {name} else" for i, name in arms),
        ]) + ' fail "no arm")', options[index][1])
        # Those that are never used again die in the branch.
        if self.choices.chance(0.5):
            for name, _ in options:
                del self.values[name]

    def define(self):
        text, value = self.changed(*self.name(self.choices.pick(list(TYPES))))
        name = self.case.fresh("local")
        self.opened.append(self.choices.pick([
            f"let {name} _ = {text} in",
            f"let rec {name} n = if n = 0 then {text} else {self.hide} {name} (n - 1) in"]))
        self.callables[f"({name} one)"] = value

    def curry(self):
        given = list(self.values.items())[-self.choices.pick([10, 3, 50]):]
        index, split = self.choices.below(len(given)), self.choices.below(len(given))
        names = [name for name, _ in given]
        self.bind(f"let part = {self.hide} (fun {' '.join(names)} -> {names[index]}) "
                  f"{' '.join(names[:split])} in "
                  f"snd (part {' '.join(names[split:])}, part {' '.join(names[split:])})",
                  given[index][1])

    def literal(self, value):
        if not isinstance(value, dict):
            return json.dumps(value)
        return self.record({field: (self.literal(item), item) for field, item in value.items()})[0]

    def claim(self):
        kept = [pair for pair in [*self.values.items(), *self.callables.items()]
                if not self.choices.chance(0.2)]
        tests = [f"{text} = {self.literal(value)}" for text, value in kept] or ["true"]
        body = "\n    ".join([*self.opened, " && ".join(tests)]) + "".join(self.closers)
        self.case.claim(self.choices.pick(["{}", "{}", "trans [ _ => [{}] ] [one] = [true]"])
                        .format(body))


def crowd(case):
    built = Crowd(case)
    steps = [built.change, built.select, built.update, built.update, built.store, built.choose,
             built.define, built.curry]
    case.choices.several(5, 30, lambda: case.choices.pick(steps)())
    built.claim()
