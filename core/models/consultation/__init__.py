"""The consultation: the guideline's ten-year score, joined to the lifespan-gain model, for named options."""
