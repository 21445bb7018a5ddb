"""What a model is made of: declared inputs, rows of inputs, and results.

To add a model, read these in order. `docs/architecture.md` lists the steps.

    specs       the kinds of input, such as `Number` and `Choice`
    inputs      `Inputs`, which a model subclasses with a field for each input
    results     what a model's `run` returns
    model       `Model`, which hands all of those to the rest of the program

The others serve the models that need them.

    rows, rows_file, stored_rows    an input with several lines; reading it from a file; keeping it in the data folder
    hazard_ratio, measure, person   inputs that several models share
    table_caveats                   caveats about the mortality table behind a result
    story                           a result as a patient reads it
    picture_style                   the choices for a saved figure
"""
