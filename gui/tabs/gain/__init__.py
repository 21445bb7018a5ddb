"""The Lifespan gain tab, and the consultation around it."""
