"""Deep recursions, each of which must give what a fold does."""

from . import contents
from .terms import Terms

# Ways to take the state `start` through `step` for each number from 1 to `n`.
SHAPES = [
    "let rec go i s = if i > {n} then s else go (i + 1) ({step} s i) in go 1 {start}",
    "let rec go i = if i = 0 then {start} else {step} (go (i - 1)) i in go {n}",
    "let rec ping i s = if i > {n} then s else pong (i + 1) ({step} s i) "
    "and pong i s = if i > {n} then s else ping (i + 1) ({step} s i) in ping 1 {start}",
    "let rec go i k = if i = 0 then k {start} else go (i - 1) (fun s -> k ({step} s i)) in "
    "go {n} (fun s -> s)",
    "let rec go c = match c with i :: others -> {step} (go others) i | _ -> {start} in "
    "go (reverse [1 .. {n}])",
    "let rec up i = if i > {n} then [] else i :: up (i + 1) in fold {step} {start} (up 1)",
    "let rec build i = if i = 0 then Last else Link (i, build (i - 1)) in "
    "let rec go c = match c with Link (i, others) -> {step} (go others) i | Last -> {start} in "
    "let c = build {n} in go (min c (build {n}))",
]


def recursion(case):
    choices = case.choices
    content = choices.pick(contents.ALL)
    terms = Terms(case, content, ["x", "y"])
    terms.may_fail = False
    # The digest shows a step that is lost or out of order.
    step = choices.pick([case.bind, case.define])(
        "step", f"fun (x, digest) i -> let h = noise i in let y = {content.from_noise()} in "
                f"({terms.value(2)}, digest * 31 + i)")
    n = case.constant(choices.pick([3, 100_000, 100_000, 300_001]))
    start = f"({terms.literal()}, 0)"
    result = choices.pick(SHAPES).format(n=n, step=step, start=start)
    case.claim(f"({result}) = fold {step} {start} [1 .. {n}]")
