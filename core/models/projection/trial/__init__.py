"""A trial's participants: read from a file through a mapping, or the synthetic cohort."""
