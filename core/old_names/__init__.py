"""Keeps the names of earlier releases working, so that the rest of the code need only know today's.

`modules.py` lists the modules that have moved, and `members/` what was renamed inside a module.
"""

from core.old_names.importing import keep_old_names
from core.old_names.modules import MOVED, new_name

__all__ = ["MOVED", "keep_old_names", "new_name"]
