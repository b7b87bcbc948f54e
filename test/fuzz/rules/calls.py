"""Functions of many shapes that hand over to each other, mostly by tail calls.

Their arguments spill onto the stack by different amounts, which back ends get wrong. The result
is worked out here.
"""

# How a kind of argument is made from the int `{}`, and how it gives that int back.
KINDS = [("{}", "{}"), ("(float {})", "truncate {}"), ("[{}]", "oneof {}"),
         ("({}, 0.5, true)", "(let (first, _, _) = {} in first)"),
         ("(show {})", "int_of_string {}")]
# Adds nothing, but needs a larger or more strictly aligned frame.
WORK = ["0", "size (chars (show n)) * 0", "sum (map (fun x -> x * x) (reverse [n .. n + 2])) * 0",
        "(if exists (fun x -> x < 0.0) (init 3 float) then 1 else 0)"]
# What may be left to do after a call.
AFTERWARDS = [("1 + {}", lambda x: 1 + x), ("max ({}) 2", lambda x: max(x, 2)),
              ("(ignore ({}); 7)", lambda x: 7)]
RESULTS = [("{}", "{}"), ("({0}, 1, 2, 3.0, 4)", "(let (first, _, _, _, _) = {} in first)")]


def calls(case):
    choices = case.choices
    kinds = KINDS[:choices.pick([1, 2, len(KINDS)])]
    shapes = choices.several(2, 4, lambda: choices.several(
        1, choices.pick([3, 8, 14]), lambda: choices.pick(kinds)))
    names = [case.fresh("hop") for _ in shapes]
    hide = case.define("hide", "fun x -> nth [x, x] one")
    wrap, unwrap = choices.pick(RESULTS)

    def hop(source):
        """A call, with its target, the argument that each one copies, and what follows it."""
        target = choices.below(len(shapes))
        picks = [choices.below(len(shapes[source])) for _ in shapes[target]]
        arguments = [f"a{pick}" if shapes[source][pick] == kind else
                     kind[0].format(f"({shapes[source][pick][1].format(f'a{pick}')})")
                     for pick, kind in zip(picks, shapes[target])]
        head = choices.weighted((3, names[target]), (1, f"{hide} {names[target]}"))
        nests = wrap == "{}" and choices.chance(0.3)
        around, after = choices.pick(AFTERWARDS) if nests else ("{}", int)
        return around.format(f"{head} k (n - 1) {' '.join(arguments)}"), target, picks, after

    definitions, hops = [], []
    for index, shape in enumerate(shapes):
        even, odd = hop(index), hop(index)
        hops.append((even[1:], odd[1:]))
        total = " + ".join(f"{i + 1} * {kind[1].format(f'a{i}')}" for i, kind in enumerate(shape))
        definitions.append(
            f"{names[index]} k n {' '.join(f'a{i}' for i in range(len(shape)))} =\n"
            f"  if n mod 2 = 0 && n > 0 then {even[0]}\n"
            f"  else if n = {choices.pick(WORK)} then k ({wrap.format(total)}) else {odd[0]}")
    case.declarations.append("let rec " + "\nand ".join(definitions))

    for steps in 1, 2, 3, choices.pick([7, 20_001]):
        at, values = 0, [10 + i for i in range(len(shapes[0]))]
        start = " ".join(kind[0].format(value) for kind, value in zip(shapes[0], values))
        pending = []
        for n in range(steps, 0, -1):
            at, picks, after = hops[at][n % 2]
            pending.append(after)
            values = [values[pick] for pick in picks]
        expected = sum((i + 1) * value for i, value in enumerate(values))
        for after in reversed(pending):
            expected = after(expected)
        call = f"({names[0]} ({hide} (fun x -> x)) ({steps} * one) {start})"
        case.claim(f"{unwrap.format(call)} = {expected}")
