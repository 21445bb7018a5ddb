"""Amounts of money in words. The currency is only a name, and nothing is converted."""

import unicodedata

from core.base.words import rounded

_CURRENCY_SYMBOL = "Sc"
"""Unicode's category for signs such as £, $ and €."""


def amount(value: float, currency: str) -> str:
    """An amount with its currency, if that has a name: "£20,000", "−£350", "20,000 yuan"."""
    number = rounded(value)
    if not currency:
        return number
    if unicodedata.category(currency[-1]) != _CURRENCY_SYMBOL:
        return f"{number} {currency}"
    sign = "−" if number.startswith("−") else ""
    return f"{sign}{currency}{number.removeprefix(sign)}"


def with_currency(label: str, currency: str) -> str:
    """The label of an axis or a column of money: "Cost added (£)"."""
    return f"{label} ({currency})" if currency else label
