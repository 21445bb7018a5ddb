"""The consultation's sentences for a patient. Each is whole, with named places, so that it can be translated.

An option's own names and harms are declared with it, in `options/`. The 100 people are in `core/frame/crowd.py`.
"""

from core.base.phrases import Counted, message

# Headings

EXAMPLE = message("Example: {options}")
NOTHING_CHOSEN = message("If nothing changes")
PEOPLE_LIKE_YOU = message("100 people like you, over the next 10 years")
PEOPLE_WITH_DISEASE = message("100 people who have heart or artery disease like yours, over the next 10 years")
NO_RISK_GIVEN = message("Your risk over the next 10 years cannot be estimated here")
TABLET_CHOICE = message("Taking tablets and not taking them are both real options. The choice is yours.")

# What is gained or lost

# Translators: {time} is a number with its unit, such as "7 months". It is never declined.
LIFE_GAINED = message("{time} more life, on average.")
LIFE_LOST = message("This costs about {time} of life, on average.")
LIFE_UNCHANGED = message("It makes almost no difference to the length of life.")
LIFE_UNSURE = message("It may not add life.")
BEST_ESTIMATE_GAIN = message("The best estimate is {time} more, on average.")
BEST_ESTIMATE_LOSS = message("The best estimate is {time} less, on average.")
GAIN_RANGE = message("The true average gain in life could be anywhere between {low} and {high}.")
LOSS_RANGE = message("The true average loss of life could be anywhere between {low} and {high}.")
UNSURE_RANGE = message("The true average could be anything from {low} less to {high} more.")
UNEVEN_GAIN = message("Some gain far more, and many nothing.")
UNEVEN_LOSS = message("Some lose far more, and many nothing.")
UNEVEN_GAIN_FROM_STOPPING_SMOKING = message("Some gain far more, and some less.")
EVENT_FREE_GAINED = message("{time} longer without a heart attack or stroke, on average.")
EVENT_FREE_LOST = message("This costs about {time} of your time without a heart attack or stroke, on average.")
EVENT_FREE_UNCHANGED = message("It makes almost no difference to the time without a heart attack or stroke.")
# Translators: {share} is a percentage of the present risk, such as "30%".
RISK_CUT = message("Your risk of a heart attack or stroke would be about {share} lower than it is now.")
RISK_RAISED = message("Your risk of a heart attack or stroke would be about {share} higher than it is now.")
RISK_UNCHANGED = message("No change in your risk of a heart attack or stroke is counted.")
NO_LIFE_WITH_DISEASE = message("The effect on length of life cannot be estimated for people with this disease.")

# The table of options, each by itself

EVENT_FREE_COLUMN = message("Time without a heart attack or stroke")
LIFE_COLUMN = message("Life")
RISK_COLUMN = message("Risk of a heart attack or stroke")
# Translators: A cell of a table, as in "6 months more".
TIME_MORE = message("{time} more")
TIME_LESS = message("{time} less")
SHARE_LOWER = message("{share} lower")
SHARE_HIGHER = message("{share} higher")
NO_CHANGE = message("no change")
NOT_KNOWN = message("not known")

# For a smoker

SMOKING_LIFE_AND_EVENTS = message(
    "Stopping smoking would give you {life} more life, and {time} longer without a heart attack or stroke, on average."
)
SMOKING_LIFE = message("Stopping smoking would give you {life} more life, on average.")
SMOKING_EVENTS = message("Stopping smoking would give you {time} longer without a heart attack or stroke, on average.")
SMOKING_CUT = message(
    "If you stopped smoking, your risk of a heart attack or stroke would be about {share} lower than it is now."
)
SMOKING_ALSO = message(
    "Stopping smoking also lowers the risk of cancer and lung disease, and the true gain is probably larger than "
    "shown. Ask for help to stop."
)

# Side effects

# Translators: It heads a list of side effects, each with a count. {option} is a name such as "A statin".
HARMS_ADDED = message("{option}: extra people in 100 who get these")
HARMS_AVOIDED = message("{option}: people in 100 who are spared these")
HARM_OVER_PERIOD = message("{harm}, over {time}")
HARM_COUNT_UNDER_ONE = message("under 1 ({share})")
HIGH_DOSES = message("New diabetes and muscle pain are somewhat commoner at high doses of a statin.")
HIGH_DOSES_WITH_DIABETES = message("Muscle pain is somewhat commoner at high doses of a statin.")
EZETIMIBE_NOT_COUNTED = message("The side effects of ezetimibe are not counted.")
HARMS_NOT_COUNTED = message("{option}: its side effects are not counted.")
DIZZINESS = message("Blood pressure tablets can cause dizziness.")
FALLS_ARE_UNCOMMON = message("Falls, fainting and kidney injury are uncommon.")
FALLS_ARE_LIKELIER = message("At a pressure this low, falls, fainting and kidney injury become likelier.")
FALLS_WHEN_FRAIL = message(
    "In old or frail people they are commoner: each year, up to about 1 more in 100 has a serious one."
)
FEWER_TABLETS = message("With fewer tablets, these side effects become less likely.")

# Alerts

# Translators: This and the next five fill only {reasons} in "You have {reasons}." Use the case that needs.
REASON_DISEASE = message("heart or artery disease")
REASON_CHOLESTEROL = message("very high cholesterol")
REASON_CHOLESTEROL_UNTREATED = message("cholesterol that would be very high without tablets")
REASON_KIDNEY = message("reduced kidney function")
REASON_DIABETES = message("diabetes")
REASON_PRESSURE = message("high blood pressure")
STATIN_IS_STANDARD = message("You have {reasons}. A statin is standard treatment for people like you.")
STATIN_IS_ADVISED = message("You have {reasons}. Guidelines advise a statin, whatever these numbers say.")
STATIN_IS_OFTEN_ADVISED = message("You have {reasons}. Many guidelines advise a statin, whatever these numbers say.")
JUDGEMENT = message(
    "You have {reasons}. With other serious illness or frailty, treatment is something to weigh with your clinician. "
    "It can be reasonable to agree to stop some tablets."
)
KEEP_HEART_FAILURE_TABLETS = message("That does not apply to your tablets for heart failure.")
PRESSURE_IS_HIGH = message(
    "Your blood pressure is high. Once that is confirmed, guidelines advise treatment, whatever these numbers say."
)
PRESSURE_IS_VERY_HIGH = message("Your blood pressure is very high, and needs to be checked promptly.")
PRESSURE_IS_TREATED = message("Once it is confirmed, guidelines advise treatment, whatever these numbers say.")
INHERITED_CHOLESTEROL = message(
    "Cholesterol this high can run in families, and that should be looked into. Your risk may be higher than shown."
)
ATRIAL_FIBRILLATION = message(
    "You have atrial fibrillation, which raises the risk of stroke. Guidelines advise checking whether you need a "
    "blood thinner. That is not counted here."
)

# Cautions about this person

ASSUMED = message("These were not given, so usual values were assumed: {values}.")
TYPED_SCORE_IS_TINY = message("The risk that was entered is unusually low, and needs checking.")
TYPED_SCORE = message("If the score that was entered counts milder illness too, the effects are smaller than shown.")
BORROWED_SCORE = message("The risk score was made for another country, so it may not fit you well.")
OTHER_ILLNESS = message(
    "Your other illness may shorten your life, so a heart attack or stroke is less likely to happen. The figures "
    "allow for that, but only as a rough guess."
)
KIDNEYS_NOT_COUNTED = message(
    "The risk score does not count your kidney function. Your risk is probably higher than shown."
)
DOSE_AND_KIDNEYS = message(
    "This dose of statin may not be safe for your kidneys. It needs checking before you take it."
)
PREGNANCY = message("These tablets may not be safe in pregnancy. Tell your clinician if you could become pregnant.")
TABLETS_PROTECT = message(
    "Your blood pressure tablets may also protect your heart or kidneys. That is not counted here."
)
PRESSURE_IS_RAISED = message("Your blood pressure is raised. Guidelines differ, and many advise treating it.")
STATIN_IN_OLD_AGE = message("Over the age of {age}, it is less certain that a statin helps.")
CHOLESTEROL_NEEDED = message("Your cholesterol on your present tablets was not given, so the effect may be overstated.")
PRESSURE_FALLS_LOW = message("Your blood pressure would fall to about {pressure}, which is below the usual target.")
PRESSURE_RISES = message("Your blood pressure would rise to about {pressure}. Have it checked after the change.")
PRESSURE_RISES_HIGH = message("Your blood pressure would rise to about {pressure}. Guidelines advise treating that.")
EVENTS_UNKNOWN = message("{option}: only its effect on deaths is known.")
ODD_DEATH_RATES = message("Some of the death rates behind this look unusual, and need checking.")
ROUGH_OLD_AGE = message("The figures for old age are rough, so the gain may be less than shown.")

# Limits for everyone

ONLY_DEATHS = message("Only deaths are counted among the 100 people, not heart attacks and strokes that they survive.")
FOR_LIFE = message("The figures assume that the change is kept up for life.")
NOT_EVERY_HARM = message("Not every side effect is counted.")

# The person's details

PERSON = message("Person")
MEASUREMENTS = message("Measurements")
TAKES_NOW = message("Takes now")
RISK_SCORE = message("Risk score")
OPTIONS = message("Options")
SEX_AND_AGE = {"male": message("Male, aged {age}"), "female": message("Female, aged {age}")}
# Translators: These facts follow the sex and age. They must suit both sexes.
SMOKER = message("smoker")
NON_SMOKER = message("non-smoker")
NO_DISEASE = message("no known cardiovascular disease")
DISEASES = {
    "coronary": message("coronary disease"),
    "stroke": message("past stroke or TIA"),
    "peripheral": message("peripheral artery disease or aneurysm"),
}
HEART_FAILURE = message("heart failure")
HAS_ATRIAL_FIBRILLATION = message("atrial fibrillation")
DIABETES = message("type 2 diabetes")
NO_DIABETES = message("no diabetes")
OTHER_RISK = message("other serious illness or frailty (risk of other deaths multiplied by {multiple})")
VALUE_NAMES = {
    "systolic": message("systolic pressure"),
    "cholesterol": message("cholesterol"),
    "hdl": message("HDL"),
    "ldl": message("LDL"),
    "hba1c": message("HbA1c"),
    "egfr": message("eGFR"),
    "diagnosis_age": message("age when diabetes was found"),
}
VALUE = message("{name} {value}")
ASSUMED_VALUE = message("{name} {value}, assumed")
ESTIMATED_VALUE = message("{name} {value}, estimated")
UNUSED_VALUE = message("{name} {value}, not used")
IN_TWO_UNITS = message("{first} ({second})")
UNITS = {
    "mmHg": message("{number} mmHg"),
    "mmol/L": message("{number} mmol/L"),
    "mg/dL": message("{number} mg/dL"),
    "mmol/mol": message("{number} mmol/mol"),
    "mL/min": message("{number} mL/min"),
    "%": message("{number}%"),
}
EZETIMIBE = message("ezetimibe")
PRESSURE_TABLETS = Counted("{count} pressure tablet", "{count} pressure tablets")
NO_TABLETS = message("No tablets for cholesterol or pressure")
RISK_BY_SCORE = message("{risk} in ten years ({score})")
RISK_BY_BORROWED_SCORE = message("{risk} in ten years ({score}, borrowed from another country)")
RISK_WITH_OTHER_ILLNESS = message("{by_score}; {risk} after allowing for other illness")
TYPED_SCORE_NAME = message("Typed score")
UNDER = message("under {share}")
OVER = message("over {share}")
NO_SCORE = message("Could not be estimated")
NONE_CHOSEN = message("None chosen")
