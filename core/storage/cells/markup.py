"""Picking tags out of a workbook's XML. A real parser would take longer than loading the cells does."""

import re
from functools import cache
from html import unescape

# A group must not be made possessive: Python before 3.11.5 matches those wrongly.
ATTRIBUTES = rb"""[^>"'/]*+(?:(?:"[^"]*+"|'[^']*+')[^>"'/]*+)*"""
"""A pattern for all of a tag between its name and its closing > or />."""


def tags(xml: bytes, name: bytes) -> list[bytes]:
    """The attributes of each element with this name, whatever its prefix."""
    return re.findall(rb"<(?:\w+:)?%b(\s%b)" % (name, ATTRIBUTES), xml)


@cache
def attribute_pattern(name: bytes) -> re.Pattern[bytes]:
    """The pattern of an attribute with any prefix. Its second group is the value."""
    return re.compile(rb"""\s(?:\w+:)?%b\s*=\s*(["'])(.*?)\1""" % name, re.DOTALL)


def attribute(attributes: bytes, name: bytes) -> str:
    """The value of one of a tag's attributes, which is empty if the tag lacks it."""
    found = attribute_pattern(name).search(attributes)
    return unescape(found[2].decode(errors="replace")) if found else ""
