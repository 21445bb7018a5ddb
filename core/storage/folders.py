"""Where the user's own data is kept."""

import os
from pathlib import Path

import platformdirs

from core.base.about import NAME

HOME_VARIABLE = "LIFEGAIN_HOME"


def data_folder() -> Path:
    """The per-user folder, or the one named by LIFEGAIN_HOME. It may not exist yet."""
    if chosen := os.environ.get(HOME_VARIABLE):
        return Path(chosen)
    return Path(platformdirs.user_data_dir(NAME, appauthor=False))
