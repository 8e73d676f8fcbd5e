"""`python -m qmtool.cli.espresso`."""

import sys

from qmtool.cli.espresso import main

if __name__ == "__main__":
    sys.exit(main())
