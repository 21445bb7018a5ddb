"""`python -m lifegain` is the `lifegain` command."""

import sys

from gui.app.entry import main

if __name__ == "__main__":
    sys.exit(main())
