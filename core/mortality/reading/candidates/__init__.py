"""From grids of cells to every series of numbers by age that could be part of a table. `layout` leads."""
