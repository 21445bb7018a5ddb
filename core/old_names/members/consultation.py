"""Old names in the consultation."""

_HOME = "models.consultation"

RENAMED: dict[str, dict[str, str]] = {
    f"{_HOME}.options.option": {
        "CORONARY_HALF_LIFE": f"{_HOME}.options.smoking:CORONARY_HALF_LIFE",
        "EZETIMIBE_FALL": f"{_HOME}.statins:EZETIMIBE_FALL",
        "NEW_DIABETES": f"{_HOME}.options.cholesterol:NEW_DIABETES",
        "OTHER_HALF_LIFE": f"{_HOME}.options.smoking:OTHER_HALF_LIFE",
        "PER_5_MMHG": f"{_HOME}.options.pressure:PER_5_MMHG",
        "PER_MMOL_OF_LDL": f"{_HOME}.options.cholesterol:PER_MMOL_OF_LDL",
        "PRESSURE_HARMS": f"{_HOME}.options.pressure:PRESSURE_HARMS",
        "SCORE_SOURCES": f"{_HOME}.scores.score2:SOURCES",
        "SMOKING_AND_OTHER_DEATHS": f"{_HOME}.options.smoking:SMOKING_AND_OTHER_DEATHS",
        "SOURCES": f"{_HOME}.earlier:SOURCES",
        "STATINS": f"{_HOME}.statins:STATINS",
        "STATIN_FALLS": f"{_HOME}.statins:STATIN_FALLS",
        "STATIN_HARMS": f"{_HOME}.options.cholesterol:STATIN_HARMS",
        "USUAL_STATIN": f"{_HOME}.options.cholesterol:USUAL_STATIN",
        "pressure_after": f"{_HOME}.options.pressure:pressure_after",
    },
    f"{_HOME}.wording": {
        "LOW_PRESSURE": f"{_HOME}.options.pressure:LOW_PRESSURE",
        "NOT_FOR": f"{_HOME}.earlier:NOT_FOR",
        "UNCERTAIN_OVER": f"{_HOME}.options.cholesterol:UNCERTAIN_OVER",
        "about": f"{_HOME}.details:about",
        "measurement": f"{_HOME}.cautions:measurement",
        "pressure_treated": f"{_HOME}.earlier:pressure_treated",
        "sources": f"{_HOME}.details:sources",
        "summary": f"{_HOME}.summary:summary",
    },
}
