"""usage: documented.py MGSC PAGE...

Checks that each page names every flag and command that `mgsc --help` does.
"""

import re
import subprocess
import sys
from pathlib import Path

mgsc, *pages = sys.argv[1:]
summary = subprocess.run([mgsc, "--help"], capture_output=True, text=True, check=True).stdout
words = set(re.findall(r"(?<![\w-])(?:--[a-z][a-z-]+|-[ogOW]|mgsc [a-z]+)", summary))
assert {"--emit", "-g", "mgsc repl"} <= words, words
for page in pages:
    if missing := sorted(word for word in words if word not in Path(page).read_text()):
        sys.exit(f"{page} does not mention {missing}")
