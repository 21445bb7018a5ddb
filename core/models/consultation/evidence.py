"""What the trials found: how far each dose moves a measurement, what that does to risk, and the harms."""

from typing import NamedTuple

# The fall in LDL: Law et al., BMJ 2003;326:1423, as NICE tabulates it.
_FALLS = {
    "atorvastatin": {10: 0.37, 20: 0.43, 40: 0.49, 80: 0.55},
    "rosuvastatin": {5: 0.38, 10: 0.43, 20: 0.48, 40: 0.53},
    "simvastatin": {20: 0.32, 40: 0.37},
    "pravastatin": {40: 0.29},
}
STATIN_FALLS = {f"{drug}-{dose}": fall for drug, doses in _FALLS.items() for dose, fall in doses.items()}
STATINS = {key: f"{key.replace('-', ' ').capitalize()} mg" for key in STATIN_FALLS}
USUAL_STATIN = "atorvastatin-20"
EZETIMIBE_FALL = 0.236
"""Of the LDL that a statin leaves."""


class Ratios(NamedTuple):
    """For events, and for cardiovascular death with its weaker and stronger limits."""

    event: float = 1
    death: float = 1
    death_weak: float = 1
    death_strong: float = 1

    def to_the(self, size: float) -> "Ratios":
        return Ratios(*(ratio**size for ratio in self))

    def with_also(self, other: "Ratios") -> "Ratios":
        return Ratios(*(one * two for one, two in zip(self, other, strict=True)))


PER_MMOL_OF_LDL = Ratios(0.78, 0.85, 0.95, 0.77)
PER_5_MMHG = Ratios(0.90, 0.95, 0.99, 0.92)
CORONARY_HALF_LIFE, OTHER_HALF_LIFE = 4.4, 9.93
"""Of a smoker's excess risks, in years from stopping. The second is lung cancer's, and stands for all other deaths."""
SMOKING_AND_OTHER_DEATHS = {"male": (0.7987, -0.0682), "female": (0.7806, -0.0154)}
"""The log ratio at 60, and its change in five years."""


def pressure_after(systolic: float, tablets: int) -> float:
    """Each tablet in turn lowers it by 9.1 + 0.1 × (pressure − 154) mmHg."""
    for _ in range(tablets):
        systolic -= 9.1 + 0.1 * (systolic - 154)
    return systolic


class Harm(NamedTuple):
    name: str
    short_name: str
    more_per_1000: float
    years: float


NEW_DIABETES = Harm("New diabetes", "diabetes", 4, 4)
STATIN_HARMS = (
    Harm("Muscle pain or weakness", "muscle pain", 271 - 266, 4.3),
    NEW_DIABETES,
    Harm("Serious muscle damage", "muscle damage", 0.5, 5),
)
PRESSURE_HARMS = (
    Harm("Kidney injury", "kidney injury", 41 - 25, 3.3),
    Harm("Very low blood pressure", "low pressure", 24 - 14, 3.3),
    Harm("Fainting", "fainting", 23 - 17, 3.3),
)
SCORE_SOURCES = {
    "score2": "Eur Heart J 2021;42:2439",
    "score2_op": "Eur Heart J 2021;42:2455",
    "score2_diabetes": "Eur Heart J 2023;44:2544",
}
SOURCES = {
    "cholesterol": "Cholesterol: CTT, Lancet 2010;376:1670 and 2012;380:581; Law et al., BMJ 2003;326:1423; "
    "PMID 17659159. Harms: CTT, Lancet 2022;400:832; Sattar et al., Lancet 2010;375:735; "
    "Collins et al., Lancet 2016;388:2532",
    "pressure": "Blood pressure: BPLTTC, Lancet 2021;397:1625; Law et al., BMJ 2003;326:1427. Harms: SPRINT, "
    "N Engl J Med 2015;373:2103, which compared a lower target with the usual one",
    "smoking": "Smoking: LIFE-CVD2, Eur J Prev Cardiol 2024;31:1690; Lee et al., Regul Toxicol Pharmacol 2012;64:51; "
    "Fry et al., 2013;67:13",
}
