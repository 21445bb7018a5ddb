"""From a file or the clipboard to grids of cells. It knows nothing of what the cells mean."""
