"""Shrinks the tapes of a faulty batch for as long as the fault stays."""


def fewest_programs(programs, is_faulty):
    """Drops ever smaller runs of programs."""
    length = len(programs) // 2
    while length:
        start = 0
        while start < len(programs) and len(programs) > length:
            fewer = programs[:start] + programs[start + length:]
            if is_faulty(fewer):
                programs = fewer
            else:
                start += length
        length //= 2
    return programs


def simpler_entries(entry):
    """Yields what may stand in the place of an entry, as lists of entries, boldest first."""
    if isinstance(entry, int):
        yield from ([lower] for lower in sorted({0, entry // 2, entry - 1}) if 0 <= lower < entry)
        return
    yield []
    if entry:
        yield [[]]
    yield from ([part] for part in entry if isinstance(part, list) and part)


def simplest_tape(tape, is_faulty, numbers_too):
    """One sweep from the outside in, which keeps each simplification that is still faulty."""
    index = 0
    while index < len(tape):
        def replaced(entries):
            return tape[:index] + entries + tape[index + 1:]

        entry = tape[index]
        is_part = isinstance(entry, list)
        options = simpler_entries(entry) if is_part or numbers_too else ()
        simpler = next((option for option in options if is_faulty(replaced(option))), None)
        if simpler is not None:
            tape = replaced(simpler)
            continue
        if is_part:
            tape = replaced(
                [simplest_tape(entry, lambda part: is_faulty(replaced([part])), numbers_too)])
        index += 1
    return tape


def reduce(programs, build, find_fault, fault, attempts):
    """Gives a smaller batch and its fault, after compiling at most `attempts` candidates.

    `programs` are (family, tape) pairs, and `build` makes a batch of them.
    """
    best, tried = build(programs), set()

    def is_faulty(candidate):
        nonlocal best, fault
        if len(tried) >= attempts:
            return False
        batch = build(candidate)
        if batch.source == best.source:
            return True
        if len(batch.source) > len(best.source) or batch.source in tried:
            return False
        tried.add(batch.source)
        found = find_fault(batch)
        if not found or found.kind != fault.kind:
            return False
        best, fault = batch, found
        return True

    programs = list(fewest_programs(programs, is_faulty))
    for numbers_too in (False, True, True):
        for index, (family, tape) in enumerate(programs):
            before, after = programs[:index], programs[index + 1:]
            programs[index] = family, simplest_tape(
                tape, lambda cut: is_faulty([*before, (family, cut), *after]), numbers_too)
    return best, fault
