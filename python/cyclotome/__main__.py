"""The `cyclotome` command."""

import signal
import sys

from ._native import command


def main() -> int:
    # The command cleans up after Ctrl-C by itself, and Python's handler would only run after it.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return command(sys.argv[1:], sys.prefix)


if __name__ == "__main__":
    sys.exit(main())
