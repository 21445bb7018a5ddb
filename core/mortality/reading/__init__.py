"""One general reader for mortality tables, whoever published them.

Cells become series (`layout`), labels say what each series is (`meaning`), series become candidate tables
(`choosing`), and the chosen one becomes probabilities (`converting`). `reader` joins the steps.
"""
