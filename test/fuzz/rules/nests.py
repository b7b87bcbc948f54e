"""Loops within the rules of others, which read the elements and neighbours of those around them."""


class Nest:
    def __init__(self, case):
        self.case, self.choices = case, case.choices

    def term(self, known):
        return " + ".join(self.choices.several(1, 3, lambda: self.choices.pick(known)))

    def values(self, known):
        count = self.choices.between(2, 4)
        return f"init ({count} * one) (fun i -> (noise (i + {self.term(known)})) mod 5)"

    def number(self, depth, known):
        """An int that takes loops nested `depth` deep."""
        if depth == 0:
            return f"({self.term(known)})"
        loop = self.choices.pick([self.fold, self.stencil, self.pair, self.reaction, self.steps])
        x, y = self.case.fresh("x"), self.case.fresh("y")
        return f"({loop(x, y, lambda *more: self.number(depth - 1, known + list(more)), known)})"

    def fold(self, x, y, inner, known):
        bag = self.choices.pick([f"bag ({self.values(known)})", "bag_of_counts [(one, 2), (3, 1)]"])
        return self.choices.pick([
            f"fold (fun {y} {x} -> {y} + {inner(x)}) 0 ({bag})",
            f"if exists (fun {x} -> {inner(x)} mod 3 = 0) ({bag}) then 1 else 2"])

    def grid(self, known):
        return f"torus (make_grid (3 * one) 3 (fun r c -> noise (r * 3 + c + {known[-1]}) mod 5))"

    def stencil(self, x, _, inner, known):
        # Only the innermost `self` has a name, so the neighbours are read through functions.
        near = self.case.fresh("near")
        side = self.choices.pick(["north", "east", "south_west"])
        return (f"sum (trans [ {x} => let {near} _ = {side} {x} self in "
                f"[{inner(x, f'{near} ()')}] ] ({self.grid(known)}))")

    def pair(self, x, y, inner, known):
        return (f"fold (fun h v -> 3 * h + v) 0 (trans [ {x}, {y} / {x} > {y} => "
                f"[{inner(x, y)}, {x}] ; v => [v] ] ({self.grid(known)}))")

    def reaction(self, x, y, inner, known):
        return (f"sum (trans [ {x}, {y} / {x} <= {y} => [{inner(x, y)}] ; v => [v] ] "
                f"(bag ({self.values(known)})))")

    def steps(self, x, y, inner, known):
        near = self.case.fresh("near")
        right = self.choices.pick([f"[{y}, {x}]", f"[{y}, {x}, 1]", f"[{x} + {y}]"])
        test = self.choices.pick([
            lambda: inner(x, y),
            lambda: f"(let {near} _ = left {y} self in {inner(x, f'{near} ()')})"])()
        return (f"fold (fun h v -> 3 * h + v) 0 (iterate (2 * one) (trans asynchronous "
                f"[ {x}, {y} / {test} mod 2 = 0 => {right} ; v => [v] ]) ({self.values(known)}))")


def nest(case):
    case.print(Nest(case).number(case.choices.between(2, 4), ["one"]))
