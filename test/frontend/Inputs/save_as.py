"""Writes one small program into a folder, in each of the ways that editors save text."""

import sys
from pathlib import Path

TEXT = '// café\nlet word = "é"\nlet wrong = ("é", word + 1)\n'

FORMS = {
    "plain": TEXT.encode(),
    "bom": TEXT.encode("utf-8-sig"),
    "utf16le": ("\ufeff" + TEXT).encode("utf-16-le"),
    "utf16be": ("\ufeff" + TEXT).encode("utf-16-be"),
    "latin1": TEXT.encode("latin-1"),
    "crlf": TEXT.replace("\n", "\r\n").encode(),
    "cr": TEXT.replace("\n", "\r").encode(),
    "tabs": TEXT.replace(" ", "\t").encode(),
    "nbsp": TEXT.replace(" ", "\u00a0").encode(),
    "unended": TEXT.rstrip().encode(),
    "shebang": TEXT.replace("//", "#!").encode(),
    "unmarked": TEXT.encode("utf-16-le"),
}

folder = Path(sys.argv[1])
folder.mkdir(exist_ok=True)
for name, contents in FORMS.items():
    (folder / f"{name}.mgs").write_bytes(contents)
