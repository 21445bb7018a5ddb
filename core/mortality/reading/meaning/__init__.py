"""Works out from its labels what each series is: which measure, sex, period and cause. Start at `describing`.

A label nearer to the numbers outranks a farther one: header, fields, titles, sheet name, file name.
"""
