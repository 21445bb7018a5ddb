"""Scale, Smooth, Improve and Interpolate, and the preview that they share."""
