"""The `minsum` command."""

import signal
import sys

from ._native import run_command


def main() -> int:
    """Run the command on the program's arguments, and return its exit status."""
    # Python's handler would only note Ctrl-C until the command returns.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return run_command(["minsum", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
