"""Makes the standalone program in dist/, with its archive, its installer on Windows, and their checksums."""

import hashlib
import os
import platform
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

from core.base.about import INTENDED_USE, NAME, PURPOSE, VERSION
from installers.origins import bare_environment

HERE = Path(__file__).resolve().parent
DIST, WORK = HERE.parent / "dist", HERE.parent / "build"
FOLDER = DIST / "lifegain"
STEM = f"lifegain-{VERSION}-{platform.system()}-{platform.machine()}".lower()
ARCHIVE = DIST / f"{STEM}{'.zip' if sys.platform == 'win32' else '.tar.gz'}"
MOST_MEGABYTES = 250


def freeze() -> None:
    options = ["--noconfirm", "--clean", "--log-level=ERROR", f"--distpath={DIST}", f"--workpath={WORK}"]
    command = [sys.executable, "-m", "PyInstaller", *options, str(HERE / "lifegain.spec")]
    if subprocess.call(command, env=bare_environment()):
        sys.exit("PyInstaller failed.")
    shutil.copytree(WORK / "lifegain" / "licences", FOLDER / "licences")
    if sys.platform == "linux":
        shutil.copy(HERE / "linux" / "menu-entry.sh", FOLDER)
    start = "lifegain.exe" if sys.platform == "win32" else "./lifegain"
    paragraphs = [
        f"{NAME} {VERSION}: {PURPOSE}",
        f"Run {start}, and press F1 for the manual. Its pages are also in _internal/docs; installing.md is for IT.",
        INTENDED_USE,
    ]
    (FOLDER / "README.txt").write_text("\n\n".join(paragraphs) + "\n", encoding="utf-8")


def pack() -> None:
    if sys.platform == "win32":
        shutil.make_archive(str(DIST / STEM), "zip", DIST, FOLDER.name)
        return
    with tarfile.open(ARCHIVE, "w:gz", compresslevel=6) as archive:
        archive.add(FOLDER, FOLDER.name, filter=_without_owner)


def _without_owner(file: tarfile.TarInfo) -> tarfile.TarInfo:
    file.uid, file.gid, file.uname, file.gname = 0, 0, "", ""
    return file


def find_nsis() -> str | None:
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    return shutil.which("makensis") or shutil.which("makensis", path=usual)


def make_installer(nsis: str, source: Path, output: Path) -> None:
    settings = {"VERSION": VERSION, "SOURCE": source, "OUTPUT": output}
    defined = [f"-D{name}={value}" for name, value in settings.items()]
    subprocess.run([nsis, "-WX", "-V2", *defined, str(HERE / "windows" / "lifegain.nsi")], check=True)


def checksum_line(path: Path) -> str:
    """As `sha256sum -c` reads it."""
    with path.open("rb") as stream:
        return f"{hashlib.file_digest(stream, 'sha256').hexdigest()}  {path.name}\n"


def main() -> None:
    freeze()
    megabytes = sum(path.lstat().st_size for path in FOLDER.rglob("*") if not path.is_dir()) / 1e6
    print(f"{FOLDER}: {megabytes:.0f} MB")
    if megabytes > MOST_MEGABYTES:
        sys.exit(f"That is over the limit of {MOST_MEGABYTES} MB.")
    pack()
    products = [ARCHIVE]
    if sys.platform == "win32":
        if nsis := find_nsis():
            products.append(DIST / f"{STEM}-setup.exe")
            make_installer(nsis, FOLDER, products[-1])
        else:
            print("NSIS is not installed, so there is no installer.")
    for path in products:
        path.with_name(f"{path.name}.sha256").write_bytes(checksum_line(path).encode())
        print(f"{path}: {path.stat().st_size / 1e6:.0f} MB")


if __name__ == "__main__":
    main()
