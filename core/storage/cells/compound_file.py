"""The container of an xls workbook: a small file system of named streams. The format is Microsoft's [MS-CFB].

calamine trusts a container's counts and chains, so one wrong byte can make it fill the memory. The workbook's stream is
therefore taken out here, and handed over in a new container.
"""

from collections.abc import Sequence
from math import ceil
from struct import Struct, pack, unpack, unpack_from
from typing import NamedTuple

SIGNATURE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"

# The sector numbers from _FIRST_MARK on have special meanings.
_FIRST_MARK = 0xFFFF_FFFA
_TABLE_SECTOR = 0xFFFF_FFFD
_END = 0xFFFF_FFFE
_NONE = 0xFFFF_FFFF

_TABLE_SECTORS_IN_HEADER = 109
_MINI_SECTOR_BYTES = 64
_LEAST_FULL_STREAM_BYTES = 4096
"""A shorter stream is kept in mini sectors, inside the root's stream."""
_LARGE_SECTOR_SHIFT = 12
_STREAM = 2
_ROOT = 5
_ENTRY = Struct("<64sHBB3I36xII4x")


class _Entry(NamedTuple):
    """A stream or a folder in the directory. The entries of one folder form a binary tree."""

    raw_name: bytes
    name_bytes: int
    kind: int
    colour: int
    left: int
    right: int
    child: int
    first_sector: int
    size: int

    @property
    def name(self) -> str:
        return self.raw_name.decode("utf-16-le", errors="replace").partition("\0")[0]


class CompoundFile:
    """A container's streams. A damaged one raises ValueError, IndexError or struct.error."""

    def __init__(self, content: bytes) -> None:
        (shift,) = unpack_from("<H", content, 30)
        if shift not in (9, _LARGE_SECTOR_SHIFT):
            raise ValueError("the size of a sector is not known")
        self._content = content
        # The header takes the place of one sector.
        self._sectors = _split(content, 1 << shift)[1:]
        self._next_sectors = self._allocation_table()
        (directory_start,) = unpack_from("<I", content, 48)
        directory = self._chain(directory_start)
        whole_bytes = len(directory) - len(directory) % _ENTRY.size
        self._entries = [_Entry(*fields) for fields in _ENTRY.iter_unpack(directory[:whole_bytes])]

    def stream(self, name: str) -> bytes | None:
        """The stream of this name, or None. One at the top comes before one in an embedded document."""
        for entry in (*self._top_entries(), *self._entries):
            if entry.name.casefold() == name.casefold():
                return self._stream_of(entry)
        return None

    def _allocation_table(self) -> list[int]:
        """For each sector, the next in its chain. The header lists the table's first sectors, and a chain the rest."""
        listed = list(unpack_from(f"<{_TABLE_SECTORS_IN_HEADER}I", self._content, 76))
        (more,) = unpack_from("<I", self._content, 68)
        seen = set()
        while more < _FIRST_MARK and more not in seen:
            seen.add(more)
            *numbers, more = _numbers(self._sectors[more])
            listed += numbers
        present = [number for number in listed if number < len(self._sectors)]
        return _numbers(b"".join(self._sectors[number] for number in present[: len(self._sectors)]))

    def _top_entries(self) -> list[_Entry]:
        found: dict[int, _Entry] = {}
        waiting = [self._entries[0].child]
        while waiting:
            index = waiting.pop()
            if index < len(self._entries) and index not in found:
                found[index] = self._entries[index]
                waiting += [found[index].left, found[index].right]
        return list(found.values())

    def _stream_of(self, entry: _Entry) -> bytes:
        if entry.size >= _LEAST_FULL_STREAM_BYTES:
            return self._chain(entry.first_sector)[: entry.size]
        (mini_table_start,) = unpack_from("<I", self._content, 60)
        next_sectors = _numbers(self._chain(mini_table_start))
        mini_sectors = _split(self._chain(self._entries[0].first_sector), _MINI_SECTOR_BYTES)
        return _joined(mini_sectors, next_sectors, entry.first_sector)[: entry.size]

    def _chain(self, first_sector: int) -> bytes:
        return _joined(self._sectors, self._next_sectors, first_sector)


def holding(name: str, stream: bytes) -> bytes:
    """A container with this one stream, padded with zeros. With large sectors, the header can list 450 MB of them."""
    sector_bytes = 1 << _LARGE_SECTOR_SHIFT
    numbers_in_sector = sector_bytes // 4
    stream_sectors = max(ceil(len(stream) / sector_bytes), 1)
    table_sectors = ceil((stream_sectors + 1) / (numbers_in_sector - 1))
    # The stream comes first, then the directory, then the allocation table.
    directory_sector = stream_sectors
    table = [*range(1, stream_sectors), _END, _END, *[_TABLE_SECTOR] * table_sectors]
    listed = range(directory_sector + 1, directory_sector + 1 + table_sectors)

    header = SIGNATURE + pack("<16x5H6x", 0x3E, 4, 0xFFFE, _LARGE_SECTOR_SHIFT, 6)
    header += pack("<9I", 1, table_sectors, directory_sector, 0, _LEAST_FULL_STREAM_BYTES, _END, 0, _END, 0)
    header += _packed(listed, _TABLE_SECTORS_IN_HEADER)
    directory = _packed_entry("Root Entry", _ROOT, child=1, first_sector=_END, size=0)
    directory += _packed_entry(name, _STREAM, child=_NONE, first_sector=0, size=stream_sectors * sector_bytes)
    parts = [
        header.ljust(sector_bytes, b"\0"),
        stream.ljust(stream_sectors * sector_bytes, b"\0"),
        directory.ljust(sector_bytes, b"\0"),
        _packed(table, table_sectors * numbers_in_sector),
    ]
    return b"".join(parts)


def _joined(sectors: list[memoryview], next_sectors: list[int], first_sector: int) -> bytes:
    chain = []
    number = first_sector
    while number < _FIRST_MARK:
        chain.append(sectors[number])
        if len(chain) > len(sectors):
            raise ValueError("a chain of sectors runs in a circle")
        number = next_sectors[number]
    return b"".join(chain)


def _split(content: bytes, size: int) -> list[memoryview]:
    view = memoryview(content)
    return [view[start : start + size] for start in range(0, len(content), size)]


def _numbers(content: bytes | memoryview) -> list[int]:
    count = len(content) // 4
    return list(unpack(f"<{count}I", content[: 4 * count]))


def _packed(numbers: Sequence[int], count: int) -> bytes:
    """These sector numbers, and then unused places up to `count`."""
    return pack(f"<{count}I", *numbers, *[_NONE] * (count - len(numbers)))


def _packed_entry(name: str, kind: int, child: int, first_sector: int, size: int) -> bytes:
    raw_name = f"{name}\0".encode("utf-16-le")
    return _ENTRY.pack(raw_name, len(raw_name), kind, 1, _NONE, _NONE, child, first_sector, size)
