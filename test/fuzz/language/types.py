"""Types, as strings and tuples.

    "int"    ("of", topology, content)    ("fun", argument, result)    ("tuple", *fields)
    ("data", name, *arguments)

Inside a polymorphic function its variables are fixed types, such as "'a1". In a signature they
are holes to be filled, such as "?a". A variable for a topology starts with `t`.
"""

INT, FLOAT, BOOL, STRING, UNIT = SCALARS = "int", "float", "bool", "string", "unit"


def of(topology, content):
    return "of", topology, content


def seq(content):
    return of("seq", content)


def fun(*types):
    return types[0] if len(types) == 1 else ("fun", types[0], fun(*types[1:]))


def product(*fields):
    return fields[0] if len(fields) == 1 else ("tuple", *fields)


def kind(t):
    return t if isinstance(t, str) else t[0]


def within(t):
    """Yields the type and everything in it."""
    yield t
    if isinstance(t, tuple):
        for part in t[1:]:
            yield from within(part)


def variables(t, mark):
    return list(dict.fromkeys(part for part in within(t) if part[0] == mark))


def is_ground(t):
    return not variables(t, "'")


def is_ordered(t):
    return all(kind(part) != "fun" for part in within(t))


def is_allowed(t):
    """Functions stay out of whatever is, or may turn out to be, a set or bag."""
    return all(is_ordered(part) for part in within(t)
               if kind(part) == "of" and part[1] not in ("seq", "grid"))


def substitute(t, filled):
    if isinstance(t, str):
        return filled.get(t, t)
    return (t[0], *(substitute(part, filled) for part in t[1:]))


def fits(scheme, t, filled):
    """Whether filling its holes makes `scheme` into `t`; adds them to `filled`."""
    if isinstance(scheme, str):
        return (filled.setdefault(scheme, t) if scheme[0] == "?" else scheme) == t
    return (isinstance(t, tuple) and len(t) == len(scheme)
            and all(fits(a, b, filled) for a, b in zip(scheme, t)))


def text(t):
    match t:
        case "of", topology, content:
            return f"[{topology}]({text(content)})"
        case "fun", argument, result:
            return f"({text(argument)} -> {text(result)})"
        case "tuple", *fields:
            return f"({' * '.join(map(text, fields))})"
        case "data", name, *arguments:
            return " ".join([*(f"({text(argument)})" for argument in arguments), name])
    return t.replace("?", "'")
