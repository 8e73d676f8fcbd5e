"""`python -m qmtool`."""

import sys

from qmtool.cli import main

if __name__ == "__main__":
    sys.exit(main())
