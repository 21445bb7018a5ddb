"""What has been renamed inside the modules of `core` since a release.

Each module is listed under today's name, without the leading "core.". Its entries lead from old to new:

    "doubts": "caveats"                     a function, class or constant
    "bundled_rows": "storage.resources:bundled_rows"    one that is now in another module
    "Life.reaches": "survival"              a method, property or field, and a field's keyword in the constructor
    "choose(remarks)": "caveats"            a parameter of a function, a constructor or a `Class.method`

In the last two, the class or function goes by today's name.
"""

from core.old_names.members import (
    consultation,
    foundations,
    gain,
    mortality,
    projection,
    reading,
    smaller_models,
    trial,
)

RENAMED: dict[str, dict[str, str]] = {
    **foundations.RENAMED,
    **mortality.RENAMED,
    **reading.RENAMED,
    **gain.RENAMED,
    **consultation.RENAMED,
    **projection.RENAMED,
    **trial.RENAMED,
    **smaller_models.RENAMED,
}
