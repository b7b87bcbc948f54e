"""The ways to repeat a step."""

from rules.contents import INT


class Loop:
    """Its step is an expression in the names `state` and, if it is counted, `time`."""

    def __init__(self, model, state_type, is_counted=None):
        self.model, self.choices, self.type = model, model.choices, state_type
        self.state, self.time = model.fresh("s"), model.fresh("t")
        self.is_counted = self.choices.chance(0.5) if is_counted is None else is_counted

    def within(self, scope):
        return scope.with_value(self.time, INT) if self.is_counted else scope

    def run(self, step, start, steps, watch=None):
        """Gives the last state. Some forms print `watch`, an expression in `state`, on the way."""
        model, choices, t = self.model, self.choices, self.time
        name, s = self.state, f"({self.state} : {self.type})"
        with choices.part():
            if choices.chance(0.4):
                names = f"{t} " * self.is_counted
                step = f"({model.keep('step', f'fun {names}{s} -> {step}')} {names}{name})"
            n, plain, watches = model.hidden(steps), not self.is_counted, bool(watch)
            timed = f"(fun ({t}, {s}) -> ({t} + 1, {step}))"
            return "(" + choices.weighted(
                (8 * plain, f"iterate {n} (fun {s} -> {step}) {start}"),
                (2, f"snd (iterate {n} {timed} (0, {start}))"),
                (2, f"snd (until (fun ({t}, _) -> {t} >= {n}) {timed} (0, {start}))"),
                (1, f"fold (fun {s} {t} -> {step}) {start} [0 .. {n} - 1]"),
                (2, f"let rec go {t} {s} = if {t} = {n} then {name} else go ({t} + 1) {step} in "
                    f"go 0 {start}"),
                (1, f"let rec go {t} = if {t} < 0 then {start} else let {s} = go ({t} - 1) in "
                    f"{step} in go ({n} - 1)"),
                (1, f"snd (fixpoint (fun ({t}, {s}) -> if {t} = {n} then ({t}, {name}) else "
                    f"({t} + 1, {step})) (0, {start}))"),
                (3 * plain * watches,
                 f"let (final, seen) = trace {n} (fun {s} -> {step}) (fun {s} -> {watch}) {start} "
                 "in print seen; final"),
                (2 * watches,
                 f"let ((_, final), seen) = trace {n} {timed} (fun (_, {s}) -> {watch}) "
                 f"(0, {start}) in print seen; final"),
                (2 * watches,
                 f"fold (fun {s} {t} -> print {watch}; {step}) {start} [0 .. {n} - 1]"),
                (watches, f"fold (fun {s} {t} -> let next = {step} in print ({watch}, next = "
                          f"{name}); next) {start} [0 .. {n} - 1]"),
                (watches, f"let first = {start} in let mark {s} = {watch} in snd (until (fun ({t}, "
                          f"now) -> {t} >= {n} || {t} > 2 && mark now < mark first) {timed} "
                          "(0, first))"),
                (watches, f"let all = fold (fun all {t} -> let {s} = oneof all in {step} :: all) "
                          f"[{start}] [0 .. {n} - 1] in print (map (fun {s} -> {watch}) all); "
                          "oneof all")) + ")"
