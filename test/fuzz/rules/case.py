"""One program under construction, and the ways in which it applies its transformation."""

RUNTIME, STRUCTURAL = "runtime", "structural"
# How many cell updates a program may ask of -O0.
WORK = 2_500_000


class Case:
    def __init__(self, choices, number):
        self.choices, self.number = choices, number
        self.declarations, self.statements, self.flags = [], [], []
        self._names = self.claims = 0
        # Any of several failing occurrences may be reported. So a program has one kind of failure
        # at most, and a transformation stays on one line.
        self.failure = choices.weighted((85, None), (11, RUNTIME), (4, STRUCTURAL))

    def fresh(self, stem):
        self._names += 1
        return f"{stem}{self.number}_{self._names}"

    def constant(self, literal):
        """A literal, or a name that stands for it."""
        keyword = self.choices.weighted((8, None), (1, "let"), (1, "param"))
        if not keyword:
            return f"({literal})" if str(literal).startswith("-") else str(literal)
        name = self.fresh("k")
        self.declarations.append(f"{keyword} {name} = {literal}")
        return name

    def define(self, stem, value):
        name = self.fresh(stem)
        self.declarations.append(f"let {name} = {value}")
        return name

    def bind(self, stem, value):
        name = self.fresh(stem)
        self.statements.append(f"let {name} = {value} in")
        return name

    def print(self, value):
        self.statements.append(f"print ({value});")

    def claim(self, condition):
        """A program that makes claims prints nothing else, and so needs no answer from -O0."""
        self.print(condition)
        self.claims += 1

    def transformation(self, rules, strategy=""):
        text = f"trans {strategy}".strip() + f" [ {' ; '.join(rules)} ]"
        place = self.choices.pick([None, self.bind, self.define])
        return place("step", text) if place else f"({text})"

    def apply(self, step, start, work, max_steps=40, settles=False):
        """Prints what `step`, which updates `work` cells each time, makes of `start`."""
        choices = self.choices
        with choices.part():
            shared = choices.chance(0.3)
            if shared:
                start = self.bind("start", start)
            most = max(1, min(max_steps, WORK // max(work, 1)))
            repeats = max_steps > 1
            form = choices.weighted(
                (3, "{step} ({start})"),
                (6 * repeats, "iterate {n} {step} ({start})"),
                (9 * settles, "fixpoint {step} ({start})"),
                (repeats, "{step} ({step} ({start}))"),
                (repeats, "iterate {n} (fun c -> {step} c) ({start})"),
                (repeats, "let rec go n c = if n = 0 then c else go (n - 1) ({step} c) in "
                          "go {n} ({start})"),
                (repeats and work < 5000,
                 "iterate {n} (fun c -> print c; {step} c) ({start})"))
            steps = self.constant(choices.between(0, most)) if "{n}" in form else None
            self.print(form.format(step=step, start=start, n=steps))
            if shared:
                self.print(start)

    def text(self):
        body = "".join(f"  {statement}\n" for statement in self.statements)
        declarations = "".join(f"{declaration}\n" for declaration in self.declarations)
        return f"{declarations};; if case = {self.number} then (\n{body}  ())\n"
