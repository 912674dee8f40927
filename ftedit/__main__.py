"""`python -m ftedit`."""

import sys

from ftedit.cli import main

if __name__ == "__main__":
    sys.exit(main())
