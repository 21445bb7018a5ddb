"""The one editor of cells: a grid with a spreadsheet's keys, which takes only values that its columns allow."""
