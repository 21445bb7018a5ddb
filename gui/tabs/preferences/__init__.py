"""The Preferences tab: starting an interview, and the responses beside the published survey."""
