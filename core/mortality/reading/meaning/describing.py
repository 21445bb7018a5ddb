"""The steps that give one sheet's series their meaning, in order."""

import re
from functools import lru_cache

from core.mortality.reading.candidates.series import OPEN_GROUP, Series
from core.mortality.reading.meaning import causes, measures, sexes, sizes
from core.mortality.reading.meaning.distant import distant_labels, first_found
from core.mortality.reading.words import labels, vocabulary
from core.mortality.reading.words.vocabulary import fold
from core.mortality.table import CAUSES, SEXES
from core.storage.cells.steps import Checkpoint, in_steps

_RISK_MEASURES = {"probability", "rate", "vague", "survivors"}
_SERIES_PER_STEP = 500


def describe(found: list[Series], file_name: str, checkpoint: Checkpoint) -> list[Series]:
    """Fill in the meaning of one sheet's series, and return those that are worth keeping."""
    blank = [series for series in found if series.is_blank]
    filled = _only_values([series for series in found if not series.is_blank])
    if not filled:
        return []
    _fill_in_measures(filled, file_name, checkpoint)
    for series in in_steps(filled, checkpoint, _SERIES_PER_STEP):
        descriptions = series.descriptions
        distant = distant_labels(series.surroundings, file_name)
        series.period = first_found(labels.period_in, (*descriptions, series.sheet.name, *distant))
        series.sex = first_found(labels.sex_in, descriptions)
        series.cause, series.cause_label = causes.cause_of(series, distant)
        series.distinguishing_words = _distinguishing_words(series, descriptions)
    for series in blank:
        series.sex = first_found(labels.sex_in, series.descriptions)
    sexes.settle_sexes(filled + blank, file_name)
    causes.recognise_listings(filled)
    _recognise_own_form(filled)
    measures.settle_by_numbers(filled)
    return filled + blank


def _only_values(found: list[Series]) -> list[Series]:
    """If a column is called Value, keep only it and any population. The rest are limits, codes and rounded copies."""
    headed = [series for series in found if series.header]
    value_columns = [series.column for series in headed if _is_just_value(series.header[0])]
    if not value_columns:
        return found
    value_column = min(value_columns)
    return [
        series
        for series in headed
        if series.column == value_column or labels.measure_named(series.header[0]) == "population"
    ]


@lru_cache(maxsize=1024)
def _is_just_value(header: str) -> bool:
    """Whether a header means only "value", like OBS_VALUE and FactValueNumeric."""
    if len(header) >= 20:
        return False
    rest = vocabulary.VALUE.sub("", fold(header))
    return re.sub(r"obs|fact|numeric|\s", "", rest) == ""


def _fill_in_measures(found: list[Series], file_name: str, checkpoint: Checkpoint) -> None:
    measure_headers = measures.measure_fields(found)
    own_measures = [
        measures.measure_of(series, measure_headers, distant=()).name
        for series in in_steps(found, checkpoint, _SERIES_PER_STEP)
    ]
    some_name_a_risk = not _RISK_MEASURES.isdisjoint(own_measures)
    some_name_a_measure = any(own_measures)
    for series, own_measure in zip(in_steps(found, checkpoint, _SERIES_PER_STEP), own_measures, strict=True):
        # Where some columns say what they hold, a title does not speak for those that do not.
        ignores_titles = not own_measure and (some_name_a_risk or (some_name_a_measure and not series.descriptions))
        distant = () if ignores_titles else distant_labels(series.surroundings, file_name)
        series.measure, series.has_symbol = measures.measure_of(series, measure_headers, distant)
        # Life tables are often named for the life expectancy that is drawn from them.
        if series.measure == "expectancy" and not own_measure and sizes.are_fractions(series):
            series.measure = None


def _distinguishing_words(series: Series, descriptions: tuple[str, ...]) -> frozenset[str]:
    own_labels = series.own_labels
    # The name of a place counts whole too, since words such as "Man" are dropped from other labels.
    words = {fold(label) for label in own_labels if label not in descriptions}
    for label in (*own_labels, *series.surroundings.titles):
        words |= labels.distinguishing_words(label)
    return frozenset(words)


def _recognise_own_form(found: list[Series]) -> None:
    """Mark the columns of the program's own form. Nothing that the file is called can change what they mean."""
    for series in found:
        text_columns = dict(series.fields + series.constants)
        if series.surroundings.titles or len(series.header) != 1 or list(text_columns) != ["sex"]:
            continue
        if series.header[0] in (*CAUSES, OPEN_GROUP) and text_columns["sex"] in SEXES:
            series.is_own_form = True
            series.measure = None
            series.has_symbol = False
            series.period = None
