"""Well-typed programs over the whole language, whose outcomes the evaluator gives."""

from batch import Batch, Outcome, Run
from tree import Writer

from .programs import PHRASE_WEIGHTS, Program

BATCH_SIZE = 12
FAMILIES = list(PHRASE_WEIGHTS)


def generate(family, choices, number):
    return Program(family, choices, number)


def assemble(programs):
    """Every run goes through the programs that succeed; `--case` then picks one that fails."""
    sound = [program for program in programs if not program.reports]
    failing = [program for program in programs if program.reports]
    writer = Writer()
    writer.write("param case = 0\n")
    for program in sound + failing:
        writer.write([f"{declaration}\n" for declaration in program.context.declarations])
        if program in failing[:-1]:
            writer.write([f";; if case = {failing.index(program)} then ", program.as_expression()])
        elif program.is_local:
            name = f"program{program.context.number}"
            writer.write([f"let {name} () = ", program.as_expression(), f"\n;; {name} ()"])
        else:
            writer.write(program.as_phrases())
        writer.write("\n")

    def outcome(*ending):
        printed = [entry for program in (*sound, *ending) for entry in program.machine.output]
        lines = [line for entry in printed
                 for line in (entry.split("\n") if isinstance(entry, str) else [entry])]
        return Outcome([*lines, ""], frozenset(
            (kind, line) for program in ending for kind, node in program.reports
            for line in node.lines))

    runs = [Run(["--case", str(index)], outcome(program)) for index, program in enumerate(failing)]
    return Batch("".join(writer.chunks), runs or [Run([], outcome())])
