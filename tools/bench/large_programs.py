"""usage: large_programs.py KIND SIZE

Prints a program that is large in one direction. Its source grows in step with SIZE.
"""

import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass

Lines = Iterator[str]


@dataclass(frozen=True)
class Kind:
    lines: Callable[[int], Lines]
    size: int  # compile time is measured here, and at ten times this

    def source(self, size: int) -> str:
        # The compiler cannot know `k`, so it cannot fold the program away.
        return "\n".join(["param k = 1;;", *self.lines(size), ""])


KINDS: dict[str, Kind] = {}


def kind(size: int) -> Callable[[Callable[[int], Lines]], None]:
    def register(lines: Callable[[int], Lines]) -> None:
        KINDS[lines.__name__] = Kind(lines, size)
    return register


def each(pattern: str, count: int, separator: str = " ") -> str:
    """Repeats a pattern in which `#` stands for 0, 1, 2 and so on, and `$` for the next number."""
    return separator.join(pattern.replace("#", str(i)).replace("$", str(i + 1))
                          for i in range(count))


# Data

@kind(20_000)
def literal(n: int) -> Lines:
    yield f"sum [{each('#', n, ', ')}]"


@kind(2000)
def table(n: int) -> Lines:
    rows = each('(#, "row #", Some [#.5])', n, ", ")
    yield f"nth [{rows}] k"


@kind(1000)
def computed(n: int) -> Lines:
    yield f"sum [{each('k + #', n, ', ')}]"


@kind(1000)
def conses(n: int) -> Lines:
    yield f"size ({each('k ::', n)} [])"


@kind(100)
def fields(n: int) -> Lines:
    yield f"type wide = {{ {each('f# : int;', n)} }}"
    yield f"let r = {{ {each('f# = k + #;', n)} }};;"
    yield "(size (chars (show r)), r < { r with f0 = 2 })"


@kind(100)
def selections(n: int) -> Lines:
    """A wide record, with a function for each field."""
    yield f"type wide = {{ {each('f# : int;', n)} }}"
    yield each("let rec get# r i = if i = 0 then r.f# else 1 + get# r (i - 1)", n, "\n")
    yield f"let r = {{ {each('f# = k + #;', n)} }};;"
    yield each("get# r k", n, " + ")


@kind(50)
def updates(n: int) -> Lines:
    """A wide record whose fields are changed one by one."""
    yield f"type wide = {{ {each('f# : string;', n)} }};;"
    yield f"let r = {{ {each('f# = show k;', n)} }} in"
    yield each("let r = if k > # then { r with f# = show # } else r in", n, "\n")
    yield "r.f0"


@kind(100)
def tuples(n: int) -> Lines:
    """A wide tuple that is passed on many times."""
    yield "let rec pass t i = if i = 0 then t else (let u = pass t (i - 1) in print i; u);;"
    yield f"let t = ({each('k + #', n, ', ')}) in"
    yield each("let t = pass t (k - 1) in", n, "\n")
    yield "size (chars (show t))"


@kind(90)
def nest(n: int) -> Lines:
    """Pairs, each within the next."""
    yield "let v0 = k"
    yield each("let v$ = if k > 0 then (v#, k + #) else (v#, 0)", n, "\n")
    yield f";; size (chars (show v{n}))"


@kind(100)
def matches(n: int) -> Lines:
    """Many constructors, and a `match` for each."""
    yield f"type t = {each('C# of int', n, ' | ')};;"
    yield "let v = nth [C0 1, C1 2] k in"
    yield each("(match v with C# a -> a / k | _ -> 0)", n, " + ")


@kind(200)
def constructors(n: int) -> Lines:
    yield f"type t = {each('C# of int', n, ' | ')}"
    yield f"let next x = match x with {each('| C$ a -> C# (a + 1)', n - 1)} | C0 a -> C1 a;;"
    yield "set [iterate k next (C1 0), C1 k]"


@kind(50)
def layers(n: int) -> Lines:
    """Declared types, each within the next."""
    yield "type t0 = Z of int let v0 = Z k"
    yield each("type t$ = N$ | S$ of t# let v$ = if k > 0 then S$ v# else N$", n, "\n")
    yield f";; size (chars (show v{n}))"


@kind(150)
def payloads(n: int) -> Lines:
    """Many constructors, each around a type that has as many."""
    yield f"type e = Other of int | {each('E#', n, ' | ')}"
    yield f"type t = {each('C# of e', n, ' | ')};; nth [C0 E0, C1 E1] k"


@kind(200)
def cycle(n: int) -> Lines:
    """Types that contain each other."""
    yield "type " + each("t# = A# | B# of t$ and", n, "\n") + f" t{n} = Z of t0;;"
    yield "nth [A0, A0] k = A0"


@kind(400)
def text(n: int) -> Lines:
    """A long string with many uses."""
    yield f'let s = "{"x" * 500 * n}";;'
    yield each("if k < -# then print s;;", n, "\n")


@kind(90)
def depth(n: int) -> Lines:
    yield f"size (chars (show {'[' * n}k{']' * n}))"


# Expressions

@kind(1000)
def arithmetic(n: int) -> Lines:
    yield each("# / k", n, " + ")


@kind(1000)
def statements(n: int) -> Lines:
    yield each("if k < 0 then print (k + #)", n, "; ") + "; k"


@kind(200)
def strings(n: int) -> Lines:
    yield "size (chars (" + each('"a#" ^ show (k + #)', n, " ^ ") + "))"


@kind(500)
def lets(n: int) -> Lines:
    yield "let v0 = show k in"
    yield each('let v$ = if k > $ then v# ^ "x" else v# in', n, "\n")
    yield f"v{n}"


@kind(100)
def live(n: int) -> Lines:
    """Counted values that are all needed at the end."""
    yield each("let v# = if k > # then show # else show k in", n, "\n")
    yield 'concat "" [' + each("v#", n, ", ") + "]"


@kind(100)
def choices(n: int) -> Lines:
    """Counted values, of which each case needs one."""
    yield each("let v# = show (# / k) in", n, "\n")
    yield f"match k with {each('| # -> v#', n)} | _ -> show 0"


@kind(100)
def extensions(n: int) -> Lines:
    """The same within a rule, where each case lengthens its value."""
    yield "trans [ x => " + each("let v# = if x > # then [x .. #] else [x] in", n, "\n")
    yield f"match x with {each('| # -> v# @ [#]', n)} | _ -> [] ] [k]"


@kind(500)
def branches(n: int) -> Lines:
    yield each("if k = # then show # else", n, "\n")
    yield '"none"'


@kind(1000)
def conditions(n: int) -> Lines:
    yield each("k mod $ < 2", n, " && ")


@kind(1000)
def cases(n: int) -> Lines:
    yield f"match k with {each('| # -> show (k + #)', n)} | _ -> show 0"


@kind(300)
def words(n: int) -> Lines:
    yield "match (show k, [k]) with " + each('| ("#", [x]) when x > 0 -> x + #', n) + " | _ -> 0"


@kind(30)
def columns(n: int) -> Lines:
    """A match in which each case tests another part of a tuple."""
    yield f"type t = {{ {each('f# : bool;', n)} }};;"
    yield f"match {{ {each('f# = k = #;', n)} }} with {each('| { f# = true } -> #', n)} | _ -> -1"


# Functions

@kind(200)
def chain(n: int) -> Lines:
    """Polymorphic functions, each calling the one before twice."""
    yield "let f0 x = x"
    yield each("let f$ x = if k < 0 then f# (f# x) else f# x", n, "\n")
    yield f';; (f{n} 1, f{n} "a")'


@kind(100)
def local(n: int) -> Lines:
    yield "let a0 = k + 1 in let f0 x = x + a0 in"
    yield each("let a$ = k * $ in let f$ x = if x < 0 then f# (f# x) else f# x + a$ in", n, "\n")
    yield f"f{n} k"


@kind(300)
def mutual(n: int) -> Lines:
    yield "let rec " + each("f# x = if x <= 0 then # else 1 + f$ (x - 1) and", n, "\n")
    yield f"f{n} x = f0 x;; f0 k"


@kind(100)
def machine(n: int) -> Lines:
    """A loop with many cases."""
    yield "let rec run state a s = match state with"
    yield each("| # -> if a > # then run $ (a - 1) (show a) else run (-1) (a + #) s", n, "\n")
    yield '| _ -> s;; run k 9 ""'


@kind(100)
def composed(n: int) -> Lines:
    yield "let f0 = nth [abs, (fun x -> x)] k let compose f g x = f (g x)"
    yield each("let f$ = compose f# (fun x -> x + #)", n, "\n")
    yield f";; f{n} k"


@kind(50)
def arguments(n: int) -> Lines:
    yield f"let f {each('a#', n)} = {each('a#', n, ' + ')};;"
    yield f"(f {each('k', n)}, f {each('#', n)})"


@kind(100)
def curried(n: int) -> Lines:
    """A closure that is given its arguments one by one."""
    yield f"let f {each('a#', n)} = {each('a#', n, ' + ')}"
    yield f"let g {each('a#', n)} = a0;;"
    yield f"nth [g, f] k {each('#', n)}"


@kind(100)
def captures(n: int) -> Lines:
    """Closures, each within the one before, of which the last uses every parameter."""
    yield "let pass f = nth [(fun _ -> 0), f] k k;;"
    yield each("pass (fun a# ->", n, "\n")
    yield each("a#", n, " + ") + ")" * n


@kind(50)
def group(n: int) -> Lines:
    """Local functions that call each other, each with a value of its own to capture."""
    yield each("let a# = # / k in", n, "\n")
    yield "let rec f0 x = x and"
    yield "\n".join(f"f{i} x = if x <= 0 then a{i - 1} else f{i - 1} (x - 2) + f{i + 1} (x - 1) and"
                    for i in range(1, n + 1))
    yield f"f{n + 1} x = x in f1 k"


@kind(40)
def clients(n: int) -> Lines:
    """A large recursive function that is given many different closures."""
    yield "let rec run f x = if x <= 0 then f x else"
    yield each("let x = (x * # + f x) mod 7 / k in", n, "\n")
    yield "x + run f (x - 9) / k;;"
    yield each("run (fun x -> x + #) k", n, " + ")


@kind(50)
def phrases(n: int) -> Lines:
    yield "let v0 = k"
    yield each("let f$ c = sum (map (fun x -> x mod 7 + v#) c) let v$ = f$ [k] mod 1000", n, "\n")
    yield f";; v{n}"


@kind(1000)
def flags(n: int) -> Lines:
    yield each("param p# = #", n, "\n")
    yield each("let v# = show p#", n, "\n")
    yield f";; v{n - 1}"


@kind(30)
def pipeline(n: int) -> Lines:
    yield f"[k .. 9] {each('|> map (fun x -> x + #) |> filter (fun x -> x <> -#)', n)} |> sum"


@kind(20)
def loops(n: int) -> Lines:
    """Folds, each within the one before."""
    yield "let a0 = 0 in " + each("fold (fun a$ x -> x +", n) + f" a{n}" + each(") 0 [k .. 1]", n)


@kind(20)
def sums(n: int) -> Lines:
    """Folds, each within the one before, of which the last uses every element."""
    yield each("fold (fun t x# -> t +", n) + " " + each("x#", n, " + ") + each(") 0 [k .. 1]", n)


@kind(10)
def invariants(n: int) -> Lines:
    """Two loops around a sum of many values from outside."""
    yield each("let a# = # / k in", n)
    yield f"fold (fun t x -> fold (fun t y -> t + x + y + {each('a#', n, ' + ')}) t [k .. 9])"
    yield "  0 [k .. 9]"


@kind(4)
def tallies(n: int) -> Lines:
    """Folds over a bag, each within the one before."""
    yield "let b = bag [k];;"
    yield each("fold (fun t x# -> t + x# +", n) + " k" + each(") 0 b", n)


# Transformations

@kind(1000)
def rules(n: int) -> Lines:
    yield f"trans [ {each('# => [$] ;', n)} x => [x] ] [0, {n - 1}, {n} * k]"


@kind(400)
def guards(n: int) -> Lines:
    yield f"trans [ {each('x / x < # => [#] ;', n)} x => [x] ] [k]"


@kind(50)
def symbols(n: int) -> Lines:
    """An L-system."""
    yield f"type t = {each('C#', n + 1, ' | ')};;"
    yield f"iterate k (trans [ {each('C# => [C$, C#, C0] ;', n)} x => [x] ]) [C0]"


@kind(50)
def spellings(n: int) -> Lines:
    yield "trans [ " + each('"a#" => ["b#", "c"] ;', n) + " x => [x] ] [show k]"


@kind(200)
def transitions(n: int) -> Lines:
    """An automaton that is given by a table."""
    yield "iterate k (trans [ x => [match (x, north x self, east x self) with"
    yield "\n".join(f"| ({i % 17}, {i // 17 % 17}, {i // 289}) -> {i * 7 % 17}" for i in range(n))
    yield "| _ -> x] ]) (torus (grid [[k]]))"


@kind(50)
def pairs(n: int) -> Lines:
    yield f"trans [ {each('#, y / y > # => [y + #] ;', n)} x => [x] ] [0, 5, {n - 1}, {n}, -k]"


@kind(50)
def swaps(n: int) -> Lines:
    yield f"trans [ {each('# |south> y / y > # => [y, #] ;', n)} x => [x] ] (grid [[k], [5]])"


@kind(50)
def joins(n: int) -> Lines:
    yield f"trans [ {each('#, y / y = $ => [-#] ;', n)} x => [x] ] (bag [k, 2, 7])"


@kind(200)
def demands(n: int) -> Lines:
    """A join with a long guard."""
    yield f"trans [ x, y / {each('y <> x * -$ &&', n)} y = x + 1 => [-x]"
    yield "  ; x => [x] ] (bag [k, 2, 7])"


@kind(3)
def membranes(n: int) -> Lines:
    """Transformations of a bag, each within the one before."""
    yield "let b = bag [k];;"
    yield each("sum (trans [ x# => [x# +", n) + " k" + each("] ] b)", n)


@kind(3)
def tilings(n: int) -> Lines:
    """Stencils, each within the one before."""
    yield "let g = torus (grid [[k]]);;"
    yield each("sum (trans [ x# => [north x# self +", n) + " k" + each("] ] g)", n)


@kind(3)
def unrollings(n: int) -> Lines:
    """Right sides that map over a short literal, each within the one before."""
    yield each("trans [ x# => flatten (map (fun y# ->", n) + f" [{each('y#', n, ' + ')}]"
    yield each(") [k, 2, 3, 4]) ] (filter (fun x -> x < k) [1])", n) + " |> size"


@kind(2)
def trials(n: int) -> Lines:
    """Incremental steps, each within a guard of the one before."""
    yield each("sum (iterate k (trans asynchronous [ x#, y# / x# < y# +", n) + " k"
    yield each("=> [0, 1] ; x => [x] ]) [k, 2])", n)


@kind(50)
def automaton(n: int) -> Lines:
    yield "let step = trans [ " + each("# as x / sum (neighbors x self) > # => [$] ;", n)
    yield "x => [x] ];; iterate (2 * k) step (torus (grid [[0, 1], [2, 3]]))"


@kind(30)
def reactions(n: int) -> Lines:
    yield f"type species = {each('S#', n + 1, ' | ')};;"
    yield f"trans gillespie 1e9 [ {each('S#, S# => [S$] with rate $.0 ;', n)} x => [x] ]"
    yield "  (bag (init (4 * k) (fun _ -> S0)))"


@kind(50)
def path(n: int) -> Lines:
    yield f"trans [ {each('x#', n, ', ')} => [{each('x#', n, ' + ')}] ; x => [x] ] [k .. {n}]"


@kind(10)
def reagents(n: int) -> Lines:
    yield f"trans [ {each('x#', n, ', ')} => [x0] ; x => [x] ] (bag [k])"


@kind(300)
def replacement(n: int) -> Lines:
    yield f"size (trans [ x / x > 0 => [{each('x + #', n, ', ')}] ; x => [x] ] [0 .. k])"


@kind(30)
def directions(n: int) -> Lines:
    yield f"topology line = lattice [ {each('d# = $;', n)} ];;"
    yield "iterate k (trans [ x => [sum (neighbors x self)] ]) (line [1, 2, 3])"


@kind(30)
def surveys(n: int) -> Lines:
    """Many directions, and as many uses of them all."""
    yield f"topology line = lattice [ {each('d# = $;', n)} ];;"
    yield "trans [ x / x = 0 => [" + each("nth (neighbors x self) (# * k)", n, " + ") + f" + {n}]"
    yield f"  ; x => [x] ] (line [0 .. {n}]) |> oneof"


@kind(10)
def reruns(n: int) -> Lines:
    yield f"let t = trans [ x => {each('let x = x * # + k in', 20 * n)} [x] ];;"
    yield each("iterate k t [#];;", n)


@kind(500)
def declarations(n: int) -> Lines:
    links = each("'a t# = A# of int t$ and", n)
    yield f"type {links} 'a t{n} = End"


@kind(20)
def sweeps(n: int) -> Lines:
    yield "let g0 = make_grid k 3 (fun r c -> r + c) in"
    yield each("let g$ = trans [ x => [(x + sum (neighbors x self)) mod 97] ] g# in", n, "\n")
    yield f"g{n}"


if __name__ == "__main__":
    print(KINDS[sys.argv[1]].source(int(sys.argv[2])), end="")
