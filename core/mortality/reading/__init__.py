"""One general reader for mortality tables, whoever published them. `reader` runs its stages in order:

1. cells (`core.storage.cells`): a file becomes grids of cells.
2. `candidates`: the grids become series of numbers by age, each with its labels.
3. `meaning`: the labels say which measure, sex, period and cause each series is.
4. `choice`: the series that could be human mortality are grouped into tables. One is chosen, or the user is asked.
   `account` says which.
5. `conversion`: its numbers become yearly probabilities, which `assembling` makes into the table.

The user's `pointing` takes the place of stages 2 to 4.
"""
