"""Programs that draw on a large scale, and claim what must hold whatever is drawn."""

import math

from tally import MOST_SURPRISE

from . import contents
from .spaces import collection, draw_collection, draw_space

KINDS = ["seq", "seq", "grid", "grid", "lattice", "graph", "bag"]
# Draws that hardly ever repeat, each with a value of its type and the range of a result `v`.
DRAWS = [("random_int max_int", "0", "v >= 0 && v < max_int"),
         ("random_float ()", "0.0", "v >= 0.0 && v < 1.0"),
         ("random_normal ()", "0.0", "abs v < 10.0")]
COINS = [("random_int 2 = 0", 1 / 2), ("random_int 3 > 0", 2 / 3), ("random_float () < 0.1", 0.1),
         ("random_normal () > 0.0", 1 / 2)]
# Rules that end in one result in whichever order they fire, and where they do so.
CONFLUENT = [
    ("x, y / y < x => [y, x]", ["seq"]),
    ("x, y / y < x => [y, y]", KINDS),
    ("x / exists (fun v -> v < x) (neighbors x self) => [x - 1]", KINDS[:-1]),
    ("x, y => [x + y]", ["seq", "bag"]),
    ("x, y / x = y => [x]", ["seq", "bag"]),
    ("x, y / x + y = 0 => []", ["seq", "bag"]),
    ("x / x mod 4 <> 0 => [x / abs x * (abs x - 1), 4 * x]", ["seq", "bag"]),
    ("x, y / x = y && x < 99 => [x + 1]", ["bag"]),
]


def called(case, value):
    """An expression that evaluates `value`, perhaps by way of a function."""
    if case.choices.chance(0.5):
        return f"({case.define('draw', f'fun () -> {value}')} ())"
    return f"({value})"


def each_cell(case, value):
    """A function that gives every cell `x` of a collection a new value."""
    if not case.choices.chance(0.7):
        return f"(map (fun x -> {value}))"
    in_pairs = [f"x, y => [{value}, (let x = y in {value})]"] * case.choices.chance(0.3)
    return case.transformation([*in_pairs, f"x => [{value}]"])


def fresh_values(case, space):
    """Each cell holds two values. They are either all different, or one draw used twice."""
    choices = case.choices
    draw, zero, in_range = choices.pick(DRAWS)
    draw = called(case, draw)
    start = case.bind("start", collection(case, space, f"({zero}, {zero})"))
    is_shared = choices.chance(0.3)
    if is_shared:
        step = each_cell(case, choices.pick([f"(let v = {draw} in (v, v))",
                                             f"(fun v -> (v, v)) {draw}"]))
        result = choices.pick([f"{step} {start}", f"iterate 3 {step} {start}",
                               f"map (fun v -> (v, v)) ({each_cell(case, draw)} {start})"])
    else:
        shift = f"(snd x, {draw})"
        result = choices.pick([
            lambda: f"{each_cell(case, f'({draw}, {draw})')} {start}",
            lambda: f"{each_cell(case, shift)} ({each_cell(case, shift)} {start})",
            lambda: f"iterate {choices.between(2, 4)} {each_cell(case, shift)} {start}",
            lambda: collection(case, space, f"({draw}, {draw})")])()
    pairs = case.bind("pairs", f"seq ({result}) @ seq ({result})")
    values = case.bind("values", f"map fst {pairs} @ map snd {pairs}")
    distinct = space.cells * (2 if is_shared else 4)
    case.claim(f"forall (fun v -> {in_range}) {values}")
    case.claim(f"forall (fun (a, b) -> a {'=' if is_shared else '<>'} b) {pairs}")
    # Among very many floats, a few may coincide.
    case.claim(f"size (set {values}) >= {distinct - distinct // 1000}")


def coin_tosses(case, space):
    choices = case.choices
    coin, probability = choices.pick(COINS)
    coin, start = called(case, coin), collection(case, space, "false")
    heads = choices.pick([
        lambda: f"count (fun _ -> {coin}) ({start})",
        lambda: f"occurrences true ({each_cell(case, coin)} ({start}))",
        lambda: "occurrences true ({} ({}))".format(
            case.transformation([f"x / {coin} => [true]", "x => [x]"]), start)])()
    margin = math.sqrt(MOST_SURPRISE * space.cells / 2)  # by Hoeffding's bound
    case.claim(f"abs (float ({heads}) - {probability * space.cells}) <= {margin}")


def independence(case):
    space = draw_space(case, KINDS)
    case.choices.pick([fresh_values, fresh_values, coin_tosses])(case, space)


def confluence(case):
    """Every strategy must end where the default one does."""
    choices = case.choices
    rule, kinds = choices.pick(CONFLUENT)
    kind = choices.pick(kinds)
    space = draw_space(case, [kind], 65 if kind == "bag" else 200)
    start = case.bind("start", draw_collection(case, space, contents.INT))
    strategy = choices.pick(["gillespie 1e12", "stochastic", "random", "asynchronous"])
    rated = rule
    if strategy in ("gillespie 1e12", "stochastic"):
        rated += choices.pick(["", " with rate 0.3", " with rate float (1 + abs x)",
                               " with rate pow 2.0 (float (x mod 9))"])
    step = case.transformation([rated, "x => [x]"], strategy)
    run = step if strategy.startswith("gillespie") else f"fixpoint {step}"
    case.claim(f"{run} {start} = fixpoint (trans [ {rule} ; x => [x] ]) {start}")
