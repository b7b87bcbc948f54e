"""Sources that compute, and the mixture of sources that a family's rules draw on."""

from rules.contents import BOOL, FLOAT, INT

from .kernels import Scope
from .reads import at_offset, box, gathered, neighbour_list, over_offsets, same_place
from .reductions import population
from .shapes import place_of

# Functions of an int `n` that end soon, whatever it is.
RECURSIONS = [
    "if n = 0 then 0 else 1 + {f} (n / 4)",
    "if n < 2 || n > 9 then n mod 50 else {f} (n - 1) + {f} (n - 3)",
    "if n mod 2 <> 0 || n = 0 then n else {f} (n / 2)",
]


def known(kernel):
    return kernel.choices.pick(kernel.scope.values[::-1]) if kernel.scope.values else None


def position(kernel):
    if not kernel.space:
        return None
    return f"(noise {place_of(kernel.space, kernel.names[0])} mod 3)", INT


def transcendental(kernel):
    choices, plain = kernel.choices, kernel.plain()

    def argument():
        scale = kernel.case.constant(choices.pick([1.0, -0.5, 0.44, 100.0]))
        changing = [text for text, content in kernel.scope.values if content is INT]
        return choices.weighted(
            (3, lambda: f"(float {plain.integer(0)} * {scale})"),
            (2, lambda: f"(float ({plain.integer(1)} mod {choices.pick([5, 9, 300])}) / {scale})"),
            (3 * bool(changing),
             lambda: f"(float {plain.count()} / (1.5 + float {choices.pick(changing)}))"),
            (4, lambda: plain.real(1)))()

    call = choices.weighted(
        (4, lambda: f"({choices.pick(['exp', 'log', 'sin', 'exp', 'cos', 'tan'])} {argument()})"),
        (1, lambda: f"({choices.pick(['pow', 'atan2'])} {argument()} {argument()})"),
        (1, lambda: f"(pow {argument()} {choices.pick(['2.0', '0.5', '(-1.0)', '3.0'])})"),
        (0.5, lambda: f"(pow {choices.pick(['2.0', '10.0', '0.9'])} {argument()})"))()
    rounding = choices.pick(["floor", "ceil", "round", "truncate"])
    return choices.weighted(
        (3, lambda: (call, FLOAT)),
        (3, lambda: (f"(if {plain.test(0)} then {call} else {plain.real(0)})", FLOAT)),
        (1, lambda: (f"({plain.test(0)} && {call} < 0.7)", BOOL)),
        (1, lambda: (f"(let r = {call} in if abs r < 1e9 then {rounding} (r * 9.0) else 0)",
                     INT)))()


def looping(kernel):
    """A call, a recursion or a loop, whose length differs from cell to cell."""
    model, choices, plain = kernel.case, kernel.choices, kernel.plain()
    n, m = plain.integer(0), plain.integer(0)
    model.work += 10 * (kernel.space.cells if kernel.space else 1000)

    def recursion():
        name = model.fresh("loop")
        definition = f"let rec {name} n = {choices.pick(RECURSIONS).format(f=name)}"
        if choices.chance(0.3):
            return f"({definition} in {name} {n})"
        model.declarations.append(definition)
        return f"({name} {n})"

    def call():
        helper = model.define("helper", "fun a b -> if a > b then (a - b, 1) else (b / 2, a)")
        return f"({choices.pick(['fst', 'snd'])} ({helper} {n} {m}))"

    return choices.weighted(
        (3, recursion), (2, call),
        (1, lambda: f"(iterate (abs ({n} mod 5)) (fun a -> a * 3 + 1) {m})"),
        (1, lambda: f"(until (fun a -> a < 4) (fun a -> a / 3) {n})"),
        (1, lambda: f"(fixpoint (fun a -> a / 2 + {m} mod 2) (bit_and {n} 255))"),
        (1, lambda: f"(fold (fun a i -> a * 2 + i) {m} [1 .. {n} mod 6])"),
        (1, lambda: f"(nth [(fun a -> a + 1), (fun a -> 0 - a)] (bit_and {n} 1) {m})"))(), INT


def idle_draw(kernel):
    """A draw whose result makes no difference."""
    model, pick = kernel.case, kernel.choices.pick
    size, x = model.hidden(pick([2, 3, 128, 129, 256, 70_000, 2**32 + 1])), kernel.names[0]
    return pick([
        lambda: (f"(random_float () < {model.constant(pick([1.0, 0.0]))})", BOOL),
        lambda: (f"(random_float () < (if {kernel.property_of(x)} then 1.0 else 0.0))", BOOL),
        lambda: ("(let u = random_float () in (u < 0.3) = (u >= 0.3))", BOOL),
        lambda: (f"(let u = random_int {size} in u >= 0 && u < {size})", BOOL),
        lambda: (f"(random_int {size} / {size} + random_int 1)", INT),
        lambda: ("(let u = random_normal () in u - u)", FLOAT),
        lambda: (f"(if random_int 2 = 0 then {x} else {x})", kernel.content)])()


USUAL = {known: 3, same_place: 1, at_offset: 1, gathered: 0.3, over_offsets: 0.3, box: 1,
         neighbour_list: 1, population: 0.3, transcendental: 0.7, looping: 0.5, idle_draw: 0.7,
         position: 1}


def scope_for(model, *favourites):
    """In half of all models, the other sources turn up too."""
    weights = dict(USUAL) if model.choices.chance(0.5) else {known: 3, position: 1}
    weights.update((source, 8) for source in favourites)
    return Scope(tuple((weight, source) for source, weight in weights.items()))
