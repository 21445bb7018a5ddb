"""The one form: a widget for each kind of input, laid out from a model's declaration."""
