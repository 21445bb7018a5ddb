"""Runs LifeGain from a clone, as the `lifegain` command does once it is installed."""

import sys

from gui.app.entry import main

__all__ = ["main"]

if __name__ == "__main__":
    sys.exit(main())
