"""The Certainty or chance tab: starting an interview, and the responses beside the published survey."""
