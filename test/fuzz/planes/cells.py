"""Types of cell that a model declares: enumerations, records, tuples and variants."""

from dataclasses import dataclass

from rules.contents import (BIT, BOOL, DIGIT, FLOAT, INT, ODD_FLOAT, PHASE, STRING, WIDE_INT, WOOD,
                            Content, enumeration)

SCALARS = [INT, INT, INT, FLOAT, FLOAT, FLOAT, BOOL, BOOL, BIT, DIGIT, PHASE, ODD_FLOAT, WIDE_INT]


@dataclass(frozen=True)
class Compound(Content):
    makers: tuple = ()  # for each constructor, its form and the numbers of its fields
    labels: tuple = ()  # of a record


def compound(name, fields, makers, labels=()):
    def made(maker, value):
        form, numbers = maker
        return form.format(*(value(number, fields[number][1]) for number in numbers))

    def literal(index):
        return made(makers[index % len(makers)],
                    lambda _, field: field.values[index % len(field.values)])

    noisy = [made(maker, lambda number, field: f"(let h = noise (h + {number}) in "
                                               f"{field.from_noise()})") for maker in makers]
    tests = [f"if h mod {len(makers)} = {index} then {value} else "
             for index, value in enumerate(noisy[1:], 1)]
    return Compound(name, tuple(map(literal, range(max(4, len(makers))))),
                    "".join(tests) + noisy[0], fields=tuple(fields), makers=tuple(makers),
                    labels=tuple(labels))


def declare_states(model):
    name = model.fresh("state")
    states = [model.fresh("Q") for _ in range(model.choices.pick([2, 3, 4, 5, 8, 9, 14, 17]))]
    model.declarations.append(f"type {name} = {' | '.join(states)}")
    return enumeration(name, *states)


def declare_record(model, members):
    name, labels = model.fresh("cell"), [model.fresh("f") for _ in members]
    listed = "; ".join(f"{label} : {member.type}" for label, member in zip(labels, members))
    model.declarations.append(f"type {name} = {{ {listed} }}")
    form = "{{ " + "; ".join(f"{label} = {{}}" for label in labels) + " }}"
    return compound(name, [(f"{{}}.{label}", member) for label, member in zip(labels, members)],
                    [(form, range(len(members)))], labels)


def only(index, count):
    """A pattern that calls one of `count` items `item`."""
    return f"({', '.join('item' if other == index else '_' for other in range(count))})"


def escaped(text):
    return text.replace("{", "{{").replace("}", "}}")


def tuple_of(_, members):
    count = len(members)
    return compound(f"({' * '.join(member.type for member in members)})",
                    [(f"(let {only(index, count)} = {{}} in item)", member)
                     for index, member in enumerate(members)],
                    [(f"({', '.join(['{}'] * count)})", range(count))])


def declare_variant(model, members):
    name, bare = model.fresh("cell"), model.fresh("V")
    cases, fields, makers = [bare], [], [(bare, range(0))]
    while len(fields) < len(members):
        first, constructor = len(fields), model.fresh("V")
        held = members[first:first + model.choices.between(1, 4)]
        cases.append(f"{constructor} of {' * '.join(member.type for member in held)}")
        makers.append((f"({constructor} ({', '.join(['{}'] * len(held))}))",
                       range(first, first + len(held))))
        fields += [(f"(match {{}} with {constructor} {only(index, len(held))} -> item "
                    f"| _ -> {escaped(member.values[0])})", member)
                   for index, member in enumerate(held)]
    model.declarations.append(f"type {name} = {' | '.join(cases)}")
    return compound(name, fields, makers)


def draw_compound(model, most):
    choices = model.choices
    alike = choices.pick(SCALARS) if choices.chance(0.25) else None

    def member():
        return alike or choices.weighted(
            (30, lambda: choices.pick(SCALARS)), (1, lambda: declare_states(model)),
            (most > 3, lambda: draw_compound(model, 2)), (0.5, lambda: WOOD),
            (0.3, lambda: STRING))()

    members = choices.several(1, most, member)
    make = choices.weighted((4, declare_record), (2, declare_variant), (len(members) > 1, tuple_of))
    return make(model, members)


def draw_content(model):
    with model.choices.part():
        return model.choices.weighted(
            (12, lambda: model.choices.pick(SCALARS)), (2, lambda: declare_states(model)),
            (3, lambda: draw_compound(model, 3)), (0.5, lambda: WOOD))()


def covering_patterns(content):
    """Patterns that leave out no value, of which none can be spared; or none at all."""
    if isinstance(content, Compound):
        return [form.format(*"_" * len(numbers)) for form, numbers in content.makers]
    return list(content.values) if content.finite and content.type != "int" else []
