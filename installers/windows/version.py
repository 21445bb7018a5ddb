"""The version information that Windows shows in a program's properties."""

from typing import Any

from core.base.about import NAME, VERSION

_ENGLISH, _UNICODE = 0x0809, 1200


def version_resource(file_name: str) -> Any:
    from PyInstaller.utils.win32 import versioninfo as info

    numbers = (*map(int, VERSION.split(".")), 0)
    texts = {"ProductName": NAME, "FileDescription": NAME, "OriginalFilename": file_name}
    texts |= {"ProductVersion": VERSION, "FileVersion": VERSION}
    table = info.StringTable(f"{_ENGLISH:04X}{_UNICODE:04X}", [info.StringStruct(*pair) for pair in texts.items()])
    return info.VSVersionInfo(
        ffi=info.FixedFileInfo(filevers=numbers, prodvers=numbers),
        kids=[info.StringFileInfo([table]), info.VarFileInfo([info.VarStruct("Translation", [_ENGLISH, _UNICODE])])],
    )
