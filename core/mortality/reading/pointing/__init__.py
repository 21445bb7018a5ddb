"""The user's own pointing at a file's cells, which takes the place of finding, describing and choosing a table."""
