"""What a model is made of: declared inputs, rows of inputs, and results."""
