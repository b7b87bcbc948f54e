"""The types that collections hold."""

from dataclasses import dataclass

# Each declaration, with the words that show a need for it.
DECLARATIONS = [
    ("type spin = Down | Up", ["Down", "Up"]),
    ("type phase = Off | On | Dying", ["Off", "On", "Dying"]),
    ("type shade = S0 | S1 | S2 | S3 | S4", ["S0", "S1", "S2", "S3", "S4"]),
    ("type wood = Bare | Tree | Fire of int", ["Bare", "Tree", "Fire"]),
    ("type spot = { heat : float; age : int }", ["heat", "age"]),
    ("type ion = Inert | Plus of int * string | Minus of int * string | Wave of float * int "
     "| Named of string", ["Inert"]),
    ("type links = Last | Link of int * links", ["Link"]),
]


@dataclass(frozen=True)
class Content:
    type: str
    values: tuple  # literals; the first is the empty background
    noisy: str = ""  # a value made of the random number `h`; by default one of `values`
    finite: bool = False  # whether rules give only `values`
    fields: tuple = ()  # (how to read it, its Content) pairs
    form: str = ""  # how to make one of its fields

    def from_noise(self):
        tests = [f"if h mod {len(self.values)} = {index} then {value} else "
                 for index, value in enumerate(self.values[1:], 1)]
        return self.noisy or "".join(tests) + self.values[0]


def enumeration(name, *values):
    return Content(name, values, finite=True)


def product(name, form, *fields):
    first, second = (content for _, content in fields)
    values = tuple(form.format(a, b) for a, b in zip(first.values, second.values))
    noisy = form.format(f"({first.from_noise()})", f"(let h = h / 64 in {second.from_noise()})")
    return Content(name, values, noisy, fields=fields, form=form)


def pair(first, second):
    return product(f"({first.type} * {second.type})", "({}, {})",
                   ("(fst {})", first), ("(snd {})", second))


BOOL = enumeration("bool", "false", "true")
BIT = enumeration("int", "0", "1")
DIGIT = enumeration("int", "0", "1", "2", "3", "4")
PHASE = enumeration("phase", "Off", "On", "Dying")
INT = Content("int", ("0", "1", "2", "3", "7", "(-1)", "100"), "h mod 23 - 5")
WIDE_INT = Content("int", ("0", "1", "(-1)", "255", "4294967296"),
                   "if h mod 19 = 0 then max_int + h mod 2 else (h - 1000000000) * h * 5")
FLOAT = Content("float", ("0.0", "1.0", "0.25", "(-0.0)", "(-1.5)", "0.1"),
                "float (h mod 1000) / 7.0 - 9.0")
ODD_FLOAT = Content("float", FLOAT.values,
                    "nth [0.0, -0.0, 0.0 / 0.0, 1.0 / 0.0, -1.0 / 0.0, 1.0, -2.5, "
                    "5e-324, 0.25, -(0.0 / 0.0)] (h mod 10)")
WOOD = Content("wood", ("Bare", "Tree", "(Fire 0)", "(Fire 2)"))
STRING = Content("string", ('""', '"a"', '"ab"', '"7"'), "show (h mod 12)")

INTEGERS = (INT, WIDE_INT, BIT, DIGIT)
FLOATS = (FLOAT, ODD_FLOAT)
FINITE = [BOOL, BOOL, BOOL, BIT, PHASE, PHASE, DIGIT, enumeration("spin", "Down", "Up"),
          enumeration("shade", "S0", "S1", "S2", "S3", "S4")]
ALL = [INT, INT, INT, WIDE_INT, FLOAT, FLOAT, ODD_FLOAT, *FINITE, WOOD, STRING,
       pair(INT, INT), pair(FLOAT, FLOAT), pair(BOOL, INT), pair(PHASE, BOOL),
       product("spot", "{{ heat = {}; age = {} }}", ("{}.heat", FLOAT), ("{}.age", INT))]
