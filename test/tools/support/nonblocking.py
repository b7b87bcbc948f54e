"""usage: nonblocking.py COMMAND...

Passes standard input and output to a command through pipes that do not block, and makes it wait
for both.
"""

import os
import select
import subprocess
import sys
import time
from pathlib import Path


def await_sleep(process):
    while Path(f"/proc/{process.pid}/stat").read_text().rsplit(")", 1)[1].split()[0] not in "SZ":
        time.sleep(0.01)


def unblock():
    for stream in 0, 1:
        os.set_blocking(stream, False)


with subprocess.Popen(sys.argv[1:], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                      preexec_fn=unblock) as command:
    await_sleep(command)
    command.stdin.write(sys.stdin.buffer.read())
    command.stdin.close()
    select.select([command.stdout], [], [])
    await_sleep(command)
    sys.stdout.buffer.write(command.stdout.read())
sys.exit(command.returncode)
