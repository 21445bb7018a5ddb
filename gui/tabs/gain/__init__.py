"""The Lifespan gain tab."""
