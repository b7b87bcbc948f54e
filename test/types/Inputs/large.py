"""Prints the large program that the argument names."""

import sys


def chain(first, step, count):
    return first + "".join(step.format(this=n + 1, last=n) for n in range(count))


def pigeonholes(holes):
    """A complete match that takes exponential time to prove so: more pigeons than holes."""
    pigeons = range(holes + 1)

    def case(known):
        cells = (known.get((p, h), "_") for p in pigeons for h in range(holes))
        return f"| ({', '.join(cells)}) -> 0\n"

    homeless = [case({(p, h): "false" for h in range(holes)}) for p in pigeons]
    crowded = [case({(p, h): "true", (q, h): "true"})
               for h in range(holes) for p in pigeons for q in range(p)]
    return "fun x -> match x with\n" + "".join(homeless + crowded)


PROGRAMS = {
    "literal": f"{list(range(100_000))}",
    "conses": "1 :: " * 10_000 + "[]",
    "identities": "let id x = x in " + "id " * 40 + "[1]",
    "functions": chain("let f0 x = x in ", "let f{this} x = f{last} (f{last} x) in ", 200)
    + "f200 [1]",
    "rules": "trans [" + "".join(f"{n}, _ => [] ; " for n in range(500)) + "x => [x] ] [1]",
    "parentheses": "(" * 100_000,
    "sum": "1" + " + 1" * 100_000,
    "pattern": "let " + "(" * 100_000,
    "type": "([] : int" + " option" * 100_000 + ")",
    "pairs": chain("let p0 = 1 in ", "let p{this} = (p{last}, p{last}) in ", 30) + "0",
    "squares": chain("let f0 x = (x, x) in ", "let f{this} x = f{last} (f{last} x) in ", 30) + "0",
    "wide": chain("let p0 = 1 in ", "let p{this} = (p{last}, p{last}) in ", 11) + "p11",
    "pigeonholes": pigeonholes(9),
    "errors": "1 + true;;\n" * 60,
}

print(PROGRAMS[sys.argv[1]])
