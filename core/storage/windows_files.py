"""The two file operations of Windows that Python does not offer. Both keep a restricted file restricted."""

import ctypes
import os
import stat
import sys
from pathlib import Path

if sys.platform == "win32":
    import msvcrt
    from ctypes.wintypes import BOOL, DWORD, HANDLE, LPCWSTR, LPDWORD, LPVOID

    _GENERIC_WRITE = 0x4000_0000
    _DELETE = 0x1_0000
    _SHARE_NOTHING = 0
    _SHARE_ALL = 7
    _CREATE_NEW = 1
    _OPEN_EXISTING = 3
    _DACL_SECURITY_INFORMATION = 4
    _IGNORE_MERGE_ERRORS = 2

    class _SecurityAttributes(ctypes.Structure):
        _fields_ = (("length", DWORD), ("descriptor", ctypes.c_char_p), ("inherit_handle", BOOL))

    _kernel = ctypes.WinDLL("kernel32", use_last_error=True)
    _security = ctypes.WinDLL("advapi32", use_last_error=True)
    _kernel.CreateFileW.argtypes = LPCWSTR, DWORD, DWORD, LPVOID, DWORD, DWORD, HANDLE
    _kernel.CreateFileW.restype = HANDLE
    _kernel.ReplaceFileW.argtypes = LPCWSTR, LPCWSTR, LPCWSTR, DWORD, LPVOID, LPVOID
    _security.GetFileSecurityW.argtypes = LPCWSTR, DWORD, LPVOID, DWORD, LPDWORD

    def access_list(path: Path) -> bytes | None:
        """The file's access list as a security descriptor, or None on a drive that keeps no such lists."""
        size = DWORD()
        # The first call only finds the size of the buffer that the second needs.
        _security.GetFileSecurityW(str(path), _DACL_SECURITY_INFORMATION, None, 0, size)
        descriptor = ctypes.create_string_buffer(size.value)
        found = _security.GetFileSecurityW(str(path), _DACL_SECURITY_INFORMATION, descriptor, size, size)
        return descriptor.raw if found and size.value else None

    def create_like(path: Path, model: Path) -> int:
        """Create a file with the access list and encryption of `model` from the start. Returns its open descriptor."""
        # Replacing takes the right to delete, which a program that is merely reading `model` withholds. And
        # without that right, a file with the same list could not be cleared away.
        os.close(_open(model, _DELETE, _SHARE_ALL, _OPEN_EXISTING))
        encrypted = model.stat().st_file_attributes & stat.FILE_ATTRIBUTE_ENCRYPTED
        return _open(path, _GENERIC_WRITE, _SHARE_NOTHING, _CREATE_NEW, encrypted, access_list(model))

    def _open(path: Path, access: int, sharing: int, how: int, flags: int = 0, descriptor: bytes | None = None) -> int:
        security = _SecurityAttributes(ctypes.sizeof(_SecurityAttributes), descriptor, False)
        handle = _kernel.CreateFileW(str(path), access, sharing, ctypes.byref(security), how, flags, None)
        if handle == HANDLE(-1).value:
            raise ctypes.WinError(ctypes.get_last_error())
        return msvcrt.open_osfhandle(handle, os.O_WRONLY | os.O_NOINHERIT)

    def replace_file(new: Path, target: Path, earlier: Path) -> None:
        """Move `target` to `earlier`, and `new` to its place and identity. A failure may come between the two."""
        # Many shared drives let nobody edit an access list. That must not stop a save, and `create_like` has
        # already given `new` the right one.
        if not _kernel.ReplaceFileW(str(target), str(new), str(earlier), _IGNORE_MERGE_ERRORS, None, None):
            raise ctypes.WinError(ctypes.get_last_error())
