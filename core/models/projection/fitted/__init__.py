"""The background that is fitted to the control arm's own deaths."""
