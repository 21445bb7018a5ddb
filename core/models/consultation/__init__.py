"""The consultation: what each option would do for one person.

The steps, in the order that `plan.py` takes them:

    inputs.py       what was given, and the `Person` that it describes
    scores/         the ten-year risk; a file for each score
    risks.py        the risks on each day of life
    options/        what could be changed; a file for each option
    effects.py      what a set of options does to those risks

The result is put into words for the clinician by `wording.py` and `summary.py`, and for the patient by `story.py`
from the sentences in `patient_words.py`. What both are told is in `alerts.py`, `cautions.py` and `details.py`.
"""
