"""Runs a command on an 80x30 pseudo-terminal, and prints all that it wrote.

Usage: on_terminal.py KEYS COMMAND... The keys are typed once the command has drawn something.
"""

import contextlib
import fcntl
import os
import pty
import signal
import struct
import sys
import termios

keys, *command = sys.argv[1:]
child, terminal = pty.fork()
if child == 0:
    fcntl.ioctl(0, termios.TIOCSWINSZ, struct.pack("4H", 30, 80, 0, 0))
    settings = {"TERM": "vt100", "LC_ALL": "C.UTF-8", "LESSHISTFILE": "-"}
    os.execvpe(command[0], command, {"PATH": os.environ["PATH"], **settings})

signal.alarm(120)
typed = keys.encode()
# Linux ends a pseudo-terminal's output with an error.
with contextlib.suppress(OSError):
    while written := os.read(terminal, 4096):
        sys.stdout.buffer.write(written)
        if typed:
            typed = typed[os.write(terminal, typed) :]
sys.exit(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
