"""usage: textmate.py ROOT colours.mgs

Applies the TextMate grammar as an editor would. Its expressions mean the same to Python's `re`.
"""

import json
import re
import sys
from pathlib import Path

root, sample = map(Path, sys.argv[1:])
grammar = json.loads((root / "tools/editors/textmate/mgs.tmLanguage.json").read_text())


def scopes(line):
    """The innermost scope of each character."""
    found, stack = [], [grammar | {"name": "", "end": "(?!)"}]
    while len(found) < len(line):
        rules = [grammar["repository"][rule["include"][1:]] if "include" in rule else rule
                 for rule in stack[-1]["patterns"]]
        name, length = stack[-1]["name"], 1
        if end := re.compile(stack[-1]["end"]).match(line, len(found)):
            length = len(end[0])
            stack.pop()
        else:
            for rule in rules:
                if match := re.compile(rule.get("match") or rule["begin"]).match(line, len(found)):
                    name, length = rule["name"], len(match[0])
                    stack += [rule] * ("begin" in rule)
                    break
        found += [name.removesuffix(".mgs")] * length
    return found


text = sample.read_text()
coloured = [scope for line in text.splitlines() for scope in scopes(line) + [""]]
for piece, scope in {
    "let *": "comment.block", "let x": "keyword.other", "' =": "", "xff": "constant.numeric",
    "if": "comment.line.double-slash", "random [": "keyword.other", "random ]": "",
    "north": "keyword.operator.direction", "Fire": "variable.other.enummember",
    "-3": "constant.numeric", "\\n": "constant.character.escape", "..": "keyword.operator",
    "'a": "entity.name.type.variable",
}.items():
    assert coloured[text.index(piece)] == scope, (piece, coloured[text.index(piece)])
for keyword in re.findall(r'"([a-z]+)"', (root / "frontend/Tokens.def").read_text()):
    assert all(scopes(keyword)), keyword
