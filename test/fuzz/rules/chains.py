"""Maps, filters and stencils in a row, then a fold. Each has a line, since their order is fixed."""

from . import contents
from .case import STRUCTURAL
from .spaces import draw_collection, draw_space
from .terms import Terms


def consumer(case, content, noisy):
    choices, terms = case.choices, Terms(case, content, ["x"])
    return choices.weighted(
        (3, lambda: "(fun c -> c)"),
        (12 * noisy, lambda: choices.pick(["iter print", "count (fun x -> print x; true)"])),
        (3, lambda: f"fold (fun h x -> h * 31 + {terms.integer(1)}) 0"),
        (2, lambda: f"fold (fun h x -> h + {terms.real(1)}) 0.0"),
        (4 * (content in contents.INTEGERS + contents.FLOATS), lambda: "sum"),
        (1, lambda: f"fold {choices.pick(['min', 'max'])} {terms.literal()}"),
        (3, lambda: f"{choices.pick(['count', 'exists', 'forall'])} (fun x -> {terms.test(1)})"),
        (1, lambda: f"{choices.pick(['member', 'occurrences'])} {terms.literal()}"),
        (3, lambda: choices.pick(["size", "counts", "set", "bag", "seq", "is_empty"])))()


def chain(case):
    choices = case.choices
    # Prints show the order in which the stages run.
    is_noisy = choices.chance(0.25)
    space = draw_space(case, ["seq"] * 4 + ["grid", "set", "bag"] * 2 + ["lattice", "graph"],
                       100 if is_noisy else 300_000)
    content = choices.pick(contents.ALL)
    text = draw_collection(case, space, content)
    if space.kind == "seq" and choices.chance(0.4):
        first = choices.between(-2, 2)
        content = contents.INT
        text = choices.pick([f"[{first} .. {space.cells} * one]", f"[{first}, one, 3]"])
    kept = []

    def stage():
        nonlocal content, text
        if choices.chance(0.15):
            text = case.bind("kept", text)
            kept.append(text)
        terms = Terms(case, content, ["x"])
        noisy = "print x; " if is_noisy and choices.chance(0.7) else ""
        shrinks = not space.has_fixed_shape or (case.failure == STRUCTURAL and not noisy)
        step = choices.weighted((5, "map"), (4 * shrinks, "filter"), (2, "trans"),
                                (space.kind == "seq", "reshape"))
        if step == "filter":
            step = f"filter (fun x -> {noisy}{terms.test(1)})"
        elif step == "reshape":
            step = choices.pick(["reverse", "take 64", "drop 7", "(fun s -> s @ s)",
                                 "(fun s -> seq (bag s))", "(fun s -> map snd (zip s (drop 1 s)))"])
        else:
            result = choices.pick(contents.ALL) if choices.chance(0.4) else content
            step = (f"map (fun x -> {noisy}{terms.value(2, result)})" if step == "map" else
                    f"trans [ x => [{Terms(case, content, ['x'], space).value(1, result)}] ]")
            content = result
        text = choices.pick([f"({text})\n    |> {step}", f"{step}\n    ({text})"])

    choices.several(1, 4, stage)
    last = consumer(case, content, is_noisy)
    # In a branch, the fold is in another block than the stages that it copies.
    case.print(choices.pick([f"{last}\n    ({text})",
                             f"let m = {text} in\n    if one > 0 then [{last} m] else []"]))
    for name in kept:
        case.print(name)
