"""usage: generate.py KIND SIZE

Prints a program of a kind that tends to break compilers. Those that are merely large come from
tools/bench/large_programs.py.
"""

import sys


def chain(first, step, count):
    return first + "".join(step.format(this=n + 1, last=n) for n in range(count))


def scrambled(count, term):
    """An expression of `x` that takes many operations."""
    step = "let a{this} = bit_xor (a{last} * 3) " + term + " in "
    return chain("let a0 = x in ", step, count) + f"a{count}"


def nested_guards(depth):
    """Each guard stands under ten alternatives, and holds the next."""
    return ("param n = 2;; " + "(match n with (1|2|3|4|5|6|7|8|9|10) when " * depth + "true"
            + " -> true | _ -> false)" * depth)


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


def branching(n, more=""):
    """Each function uses the one before at two new types, so there are 2^n instances."""
    step = "let f{this} x = f{last} (set [x]) + f{last} [x]" + more + "\n"
    return chain("let f0 x = 1\n", step, n) + f";; f{n} 1"


def stored_cons(n):
    """The `::` stays in its phrase, for the many values around it; its `store` is cut off."""
    copies, sums = [f"u{i}" for i in range(n)], [f"v{i}" for i in range(770)]
    return ('param n = 1 let xs : [seq]int = n :: read "[2, 3]" '
            f"let (a, {', '.join(copies + sums)}) = let k = n in let c = size xs :: xs in "
            + "".join(f"let {name} = k * {i + 2} + 1 in " for i, name in enumerate(sums))
            + f"(c{', k' * n}, {', '.join(sums)}) "
            f"let b = 99 :: xs;; (a, b, size (reverse [{', '.join(copies + sums)}]))")


def wide_variants(n):
    """Each value counts as 40 fields, but its constructors share no slots."""
    cases = " ".join(f"| C{i} of {' * '.join([item] * 39)}"
                     for i, item in enumerate(["[seq]int", "float", "bool", "e"]))
    parameters = " ".join(f"a{i}" for i in range(n))
    return (f"type e = X | Y type v = N {cases} "
            f"let f {parameters} n = (n, n + 1, (match a{n - 1} with N -> n + 2 | _ -> 0));; "
            f"f {'N ' * n} 1")


def many_neighbours(n):
    """Unrolling the neighbours adds much code, and the range must still not be laid out."""
    steps = [(a, b, c) for a in (0, 1) for b in (-1, 0, 1) for c in (-1, 0, 1)
             if (a, b, c) > (0, 0, 0)]
    directions = "; ".join(f"d{i} = {step}; e{i} = {tuple(-part for part in step)}"
                           for i, step in enumerate(steps))
    terms = " + ".join(f"sum (map (fun y -> y * y mod {k + 3}) (neighbors x self))"
                       for k in range(4))
    return (f"topology cube = lattice [ {directions} ] param k = 1;; let g0 = cube [[[k]]] in "
            + chain("", "let g{this} = trans [ x => [x + " + terms + "] ] g{last} in ", n)
            + f"sum g{n} + sum (map (fun i -> i mod 7) [k .. 500_000_000])")


KINDS = {
    "identities": lambda n: "let id x = x in " + "id " * n + "7",
    "twice": lambda n: chain("let f0 x = x in ", "let f{this} x = f{last} (f{last} x) in ", n)
    + f"f{n} [1]",
    "parentheses": lambda n: "(" * n,
    "sum": lambda n: "1" + " + 1" * n,
    "pattern": lambda n: "let " + "(" * n,
    "type": lambda n: "([] : int" + " option" * n + ")",
    "pairs": lambda n: chain("let p0 = 1 in ", "let p{this} = (p{last}, p{last}) in ", n) + f"p{n}",
    "squares": lambda n: chain("let f0 x = (x, x) in ", "let f{this} x = f{last} (f{last} x) in ",
                               n) + "0",
    "doubling": lambda n: chain("let f0 x = size [x]\n", "let f{this} x = f{last} (x, x)\n", n)
    + f";; f{n} 1",
    "branching": branching,
    "heavy-branching": lambda n: branching(n, " + 1" * 200),
    "declared-doubling": lambda n: chain("type 'a t0 = A of 'a\n",
                                         "type 'a t{this} = A of 'a t{last} t{last} | B\n", n)
    + f";; (B : int t{n})",
    "group": lambda n: "let rec " + " and ".join(f"f{i} x = x" for i in range(n)),
    "nested-cycles": lambda n: chain("let rec f0 a0 = ", "let rec f{this} a{this} = ", n) + "0"
    + "".join(f" + (if a{i - 1} > 0 then f{i - 1} (a{i} - 1) else 0) in f{i} a{i - 1}"
              for i in range(n, 0, -1)) + ";; f0 0",
    "kernel-tables": lambda n: 'trans [ x => let why = nth ["even", "odd"] (x mod 2) in '
    + "".join(f"let t{i} = [{i}, 1, 2] in " for i in range(n)) + "[match x mod 99 with "
    + "".join(f"| {i} -> nth t{i} (x mod 3) " for i in range(n))
    + "| _ -> if x < 0 then fail why else 0] ] (make_grid 9 9 (+))",
    "branching-types": lambda n: chain(
        "type t0 = S of string\n",
        "type t{this} = A{this} of t{last} | B{this} of t{last} | E{this}\n", n)
    + f"param n = 3;; iterate n (fun x -> if nth [E{n}] 0 = nth [E{n}] 0 then x + 1 else x) 0",
    "huge-sum": lambda n: f"let rec f n = if n = 0 then 0 else match n mod {n} with "
    + "".join(f"| {i} -> bit_xor (n * {i + 2} / n) 1 * 0 + 2 + f (n - 1) " for i in range(n))
    + "| _ -> 0 param n = 100_000_000;; f n",
    "wide-parameters": lambda n: f"let f {' '.join(f'a{i}' for i in range(n))} = 0 "
    + f"let t = ({', '.join(['1'] * 40)});; f {'t ' * n}",
    "hidden-doubling": lambda n: chain("type 'a t0 = A0 | B0 of 'a\n",
                                       "type 'a t{this} = A{this} | B{this} of ('a * 'a) t{last}\n",
                                       n) + f";; (A{n} : int t{n})",
    "stored-cons": stored_cons,
    "wide-uses": lambda n: f"let f x = ({', '.join(['[x]'] * 300)})\n" + "let g () = f 1\n" * n,
    "tokens": lambda n: "[" + "1," * n + "1]",
    "strays": lambda n: "$" * n,
    "items": lambda n: f"trans [ {', '.join(['_'] * n)} => [] ; x => [x] ]",
    "sequence-pattern": lambda n: f"match [1] with [{'_,' * n}] -> 0 | _ -> 1",
    "enumeration": lambda n: f"type t = {' | '.join(f'C{i}' for i in range(n))};; match C7 with "
    + " ".join(f"| C{i} -> {i}" for i in range(n)),
    "pigeonholes": pigeonholes,
    "errors": lambda n: "1 + true;;\n" * n,
    "nested-guards": nested_guards,
    "doubled-cell": lambda n: "sum (iterate 2 (trans [ x => "
    + chain("let a0 = x in ", "let a{this} = a{last} + a{last} in ", n)
    + f"[if a{n} > 0 then 0 else 1] ]) (init 1000 (fun i -> i mod 4)))",
    "wide-variants": wide_variants,
    "many-neighbours": many_neighbours,
    "lattices": lambda n: "topology a = lattice [ b = (1,0,0,0) ]\n" * n,
    "wide-record": lambda n: "type t = { " + "; ".join(f"f{i} : [seq]int" for i in range(n))
    + " };; { " + "; ".join(f"f{i} = [{i}]" for i in range(n)) + f" }}.f{n - 1}",
    "nested-paths": lambda n: chain(
        "param k = 1 let t0 s = trans [ 0, 1, 2, 3 => [0, 1, 2, 3] ; x => [x] ] s\n",
        "let t{this} s = trans [ 0, 1, 2, 3 => [sum (t{last} s), 0, 0, 0] ; x => [x] ] s\n", n)
    + f";; t{n} [0, k]",
    "nested-literals": lambda n: chain("param k = 1;; let a0 = k in ",
                                       "let a{this} = [" + "a{last}, " * 8 + "] in ", n)
    + "(" + "fold (" * n + "(+)" + ")" * n + f") 0 a{n}",
    "huge-kernel": lambda n: "param n = 8 let table = init n (fun i -> i * i)\n"
    + f"let f x = {scrambled(n, '(nth table (bit_and a{last} 7))')};;\n"
    + "init 200_000 f = []",
    "updated-choice": lambda n: "param k = 1 let rec go i s = if i = 0 then size s else "
    + "".join(f"let v{j} = [i / k .. {j}] in " for j in range(n))
    + "go (i - 1) (match k with 1 -> let longer = s @ [i] in if size longer < 0 then v1 "
    + "else longer" + "".join(f" | {j} -> v{j}" for j in range(2, n))
    + " | _ -> v0);; go 500_000 []",
    "huge-searches": lambda n: "param n = 100 let s = [1 .. n];; ("
    + ", ".join(f"exists (fun x -> ({scrambled(n, str(k))}) = 1) s" for k in range(5)) + ")",
}

print(KINDS[sys.argv[1]](int(sys.argv[2])))
