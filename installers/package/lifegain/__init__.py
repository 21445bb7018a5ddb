"""LifeGain for scripts: one function for each model, and two for mortality tables.

>>> import lifegain
>>> result = lifegain.gain(table="Japan", sex="female", start_age=60)
>>> result.to_json()["inputs"]["table"]
'jpn-2030'

Each function takes its command's flags as keywords. The manual's page on scripting has more examples.
"""

from importlib.util import find_spec
from pathlib import Path


def _refuse_a_namesake(package: str, own_folder: str) -> None:
    """Say so if a user's module hides one of LifeGain's, since the error would otherwise come far from its cause."""
    found = find_spec(package)
    if found and found.origin and not (Path(found.origin).parent / own_folder).is_dir():
        raise ImportError(f"LifeGain has a package called {package}, but {found.origin} hides it. Rename that.")


_refuse_a_namesake("core", "scripting")
_refuse_a_namesake("resources", "score2")

from core.base.about import VERSION as __version__  # noqa: E402
from core.base.errors import UserError  # noqa: E402
from core.mortality.table import MortalityTable  # noqa: E402
from core.scripting.functions import (  # noqa: E402
    consultation,
    expectancy,
    gain,
    life_table,
    mortality_table,
    preferences,
    projection,
    screening,
)
from core.scripting.result import Result  # noqa: E402
from core.scripting.running import CaveatWarning  # noqa: E402

__all__ = [
    "CaveatWarning",
    "MortalityTable",
    "Result",
    "UserError",
    "__version__",
    "consultation",
    "expectancy",
    "gain",
    "life_table",
    "mortality_table",
    "preferences",
    "projection",
    "screening",
]
