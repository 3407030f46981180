"""`python -m windcore`."""

import sys

from windcore.cli import main

if __name__ == "__main__":
    sys.exit(main())
