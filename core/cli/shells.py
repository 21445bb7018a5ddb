"""A command as each shell must be given it: its quotes, and the mark that carries it on to the next line."""

import re
import shlex
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from core.base.words import listed

# A comma would make a list in PowerShell.
_NEEDS_NO_QUOTES = re.compile(r"[\w.:=/+-]+")
_SPECIAL_TO_POSIX = re.compile(r'["$`\\!]')
# PowerShell takes curly quotes for straight ones.
_SPECIAL_TO_POWERSHELL = re.compile('["$`\u201c-\u201e]')
_POWERSHELL_APOSTROPHE = re.compile("['\u2018-\u201b]")
_BACKSLASHES_BEFORE_A_QUOTE = re.compile(r'\\+(?="|$)')


def _quoted_for_posix(word: str) -> str:
    return shlex.quote(word) if _SPECIAL_TO_POSIX.search(word) else f'"{word}"'


def _quoted_for_cmd(word: str) -> str:
    """No quotes stop it expanding a variable, such as %PATH%, but it leaves other per cent signs as they are typed."""
    escaped = _BACKSLASHES_BEFORE_A_QUOTE.sub(r"\g<0>\g<0>", word).replace('"', '""')
    return f'"{escaped}"'


def _quoted_for_powershell(word: str) -> str:
    if not _SPECIAL_TO_POWERSHELL.search(word):
        return f'"{word}"'
    escaped = _POWERSHELL_APOSTROPHE.sub(r"\g<0>\g<0>", word)
    return f"'{escaped}'"


@dataclass(frozen=True)
class Shell:
    """How one shell reads a command."""

    name: str
    quoted: Callable[[str], str]
    continuation: str
    """What ends a line that the next one continues."""

    def line(self, words: Iterable[str]) -> str:
        """Return the words on one line, each in quotes if it needs them."""
        return " ".join(word if _NEEDS_NO_QUOTES.fullmatch(word) else self.quoted(word) for word in words)

    def lines(self, words: Iterable[str], width: float) -> tuple[str, ...]:
        """Return the words on lines of at most `width` characters. A flag stays with its value, however long."""
        ending = f" {self.continuation}"
        first, *others = map(self.line, _grouped_by_flag(words))
        lines = [first]
        for group in others:
            longer = f"{lines[-1]} {group}"
            if len(longer + ending) <= width:
                lines[-1] = longer
            else:
                lines[-1] += ending
                lines.append(group)
        return tuple(lines)


POSIX = Shell("a Linux shell", _quoted_for_posix, "\\")
CMD = Shell("Command Prompt", _quoted_for_cmd, "^")
POWERSHELL = Shell("PowerShell", _quoted_for_powershell, "`")
SHELLS = (POSIX, CMD, POWERSHELL)


@dataclass(frozen=True)
class Spelling:
    """A command as it is typed in some of the shells."""

    label: str
    """Words to go before it, which name those shells. There are none if it suits them all."""
    lines: tuple[str, ...]


def spellings(command: str, width: float = float("inf")) -> list[Spelling]:
    """Return each different spelling that the shells need of a POSIX command, on lines of `width` characters."""
    words = shlex.split(command)
    shells_by_lines: dict[tuple[str, ...], list[str]] = {}
    for shell in SHELLS:
        shells_by_lines.setdefault(shell.lines(words, width), []).append(shell.name)
    if len(shells_by_lines) == 1:
        return [Spelling("", lines) for lines in shells_by_lines]
    return [Spelling(f"In {listed(names)}:", lines) for lines, names in shells_by_lines.items()]


def _grouped_by_flag(words: Iterable[str]) -> list[list[str]]:
    """Return the words before the first flag, and then each flag with its value."""
    groups: list[list[str]] = [[]]
    for word in words:
        if word.startswith("--"):
            groups.append([])
        groups[-1].append(word)
    return groups
