"""Gathering the licence texts of whatever is in the standalone program."""

import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from importlib import metadata
from pathlib import Path, PurePath

from installers.contents import ROOT, Entry

# Their wheels have no licence texts. Those are in resources/licences.
_QT = ("pyside6-essentials", "shiboken6")


def collect(entries: list[Entry], folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(ROOT / "resources" / "licences", folder)
    components = {f"Python {platform.python_version()}": _python_texts(), **_packages(entries), **_system(entries)}
    for component, texts in components.items():
        name = component.split()[0]
        if not texts and name not in _QT:
            sys.exit(f"No licence text was found for {component}.")
        for place, source in texts.items():
            (folder / name / place).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, folder / name / place)
    with (folder / "README.txt").open("a", encoding="utf-8") as stream:
        stream.writelines(f"  {component}\n" for component in sorted(components, key=str.lower))


def _python_texts() -> dict[str, Path]:
    places = Path(sysconfig.get_path("stdlib"), "LICENSE.txt"), Path(sys.base_prefix, "LICENSE.txt")
    return {path.name: path for path in places if path.exists()}


def _packages(entries: list[Entry]) -> dict[str, dict[str, Path]]:
    """A package that is not among the locked ones has crept in from the environment, and stops the build."""
    tops = {re.split(r"[./\\]", place)[0] for place, source, _ in entries if "site-packages" in (source or "")}
    owners = metadata.packages_distributions()
    names = {re.sub(r"[-_.]+", "-", name).lower() for top in tops for name in owners.get(top, [])}
    lock = (ROOT / "installers" / "requirements.lock").read_text(encoding="utf-8")
    if strays := sorted(name for name in names - {"pyinstaller"} if f"\n{name}==" not in lock):
        sys.exit(f"These would be bundled, but are not dependencies: {', '.join(strays)}. See UNUSED_MODULES.")
    found = {}
    for name in names | {"pyinstaller"}:  # Its bootloader is the program's first code.
        package = metadata.distribution(name)
        found[f"{name} {package.version}"] = {
            "-".join(part for part in file.parts[1:] if part != "licenses"): Path(str(file.locate()))
            for file in package.files or ()
            if file.parts[0].endswith(".dist-info") and re.search("licen[cs]e|copying", str(file), re.IGNORECASE)
        }
    return found


def _system(entries: list[Entry]) -> dict[str, dict[str, Path]]:
    """Libraries that are taken from the build machine. Debian and Ubuntu know whose they are."""
    found = {}
    for source in (source for _, source, _ in entries if (source or "").startswith(("/lib", "/usr/lib"))):
        if ".so" not in source or "python3" in source:
            continue
        if not shutil.which("dpkg"):
            sys.exit("The system libraries' licence texts are found through dpkg. Build on Debian or Ubuntu.")
        pattern = f"*/{PurePath(source).parent.name}/{PurePath(source).name}"
        package = subprocess.check_output(["dpkg", "-S", pattern], text=True).partition(":")[0]
        version = subprocess.check_output(["dpkg-query", "-W", "-f=${Version} ", package], text=True).split()[0]
        found[f"{package} {version}"] = {"copyright.txt": Path("/usr/share/doc", package, "copyright")}
    return found
