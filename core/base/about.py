"""What the program says about itself."""

NAME = "LifeGain"
VERSION = "0.3.0"
PURPOSE = "How much life does this preventive treatment buy, and for whom?"
INTENDED_USE = (
    "LifeGain illustrates published models, for discussion, teaching and research. "
    "It is not a validated medical device, and it gives no advice to take or refuse a treatment."
)
DEFAULT_DPI = 300
