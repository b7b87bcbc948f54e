"""usage: %status N COMMAND...

Succeeds if the command exits with status N.
"""

import subprocess
import sys

wanted, *command = sys.argv[1:]
status = subprocess.run(command).returncode
if status != int(wanted):
    sys.exit(f"exit status {status}, expected {wanted}")
