"""Files: atomic writes, saved JSON, the data folder and CSV. `cells` opens any file as grids of cells."""
