"""From a chosen series to yearly probabilities, checked against the file's own evidence. `converting` leads."""
