"""usage: generate.py KIND SIZE

Prints a program of a kind that tends to break compilers.
"""

import sys


def chain(n):
    """Polymorphic functions, each calling the one before twice."""
    yield "let f0 x = x"
    for i in range(1, n + 1):
        yield f"let f{i} x = if false then f{i - 1} x else f{i - 1} x"
    yield f";; (f{n} 1, f{n} \"a\")"


def branching(n):
    """The same, but at two new types each time, so that there are 2^n instances."""
    yield "let f0 x = 1"
    for i in range(1, n + 1):
        yield f"let f{i} x = f{i - 1} (Some x) + f{i - 1} [x]"
    yield f";; f{n} 1"


def doubling(n):
    """A value whose type is small in the source, and doubles in each instance."""
    yield "let f0 x = size [x]"
    for i in range(1, n + 1):
        yield f"let f{i} x = f{i - 1} (x, x)"
    yield f";; f{n} 1"


def identities(n):
    yield "let id x = x;;"
    yield "id " * n + "7"


def literal(n):
    yield f"sum {list(range(n))}"


def computed(n):
    """A literal whose elements are not constants."""
    yield "param k = 1;; sum [" + ", ".join(f"k + {i}" for i in range(n)) + "]"


def conses(n):
    yield "param k = 1;; size (" + "k :: " * n + "[])"


def rules(n):
    yield "trans [ " + " ".join(f"{i} => [{i + 1}] ;" for i in range(n)) + " x => [x] ]"
    yield f"  [0, {n - 1}, {n}]"


def pairs(n):
    yield "trans ["
    yield from (f"{i}, y / y > {i} => [y + {i}] ;" for i in range(n))
    yield "x => [x] ]"
    yield f"  [0, 5, {n - 1}, {n}, -1]"


def phrases(n):
    yield "param k = 1 let v0 = k"
    for i in range(1, n + 1):
        yield f"let f{i} c = sum (map (fun x -> x mod 7 + v{i - 1}) c) let v{i} = f{i} [k] mod 1000"
    yield f";; v{n}"


def lets(n):
    yield "param k = 1;; let v0 = show k in"
    for i in range(1, n + 1):
        yield f"let v{i} = if k > {i} then v{i - 1} ^ \"x\" else v{i - 1} in"
    yield f"v{n}"


def branches(n):
    yield "param k = 7;;"
    for i in range(n):
        yield f"if k = {i} then show {i} else"
    yield "\"none\""


print(*globals()[sys.argv[1]](int(sys.argv[2])), sep="\n")
