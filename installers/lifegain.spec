# PyInstaller's recipe. Run it through `python installers/launch.py build`.
#
# One folder and no UPX: a single file unpacks itself at each launch, and both alarm antivirus programs.
import sys
from pathlib import Path

HERE = Path(SPECPATH)
sys.path.insert(0, str(HERE.parent))

from installers import contents, licences
from installers.windows.version import version_resource

found = Analysis(
    [str(HERE.parent / "main.py")],
    pathex=[str(HERE.parent)],
    hiddenimports=contents.own_modules(),
    datas=contents.own_files(),
    excludes=contents.UNUSED_MODULES,
    runtime_hooks=[str(HERE / "linux" / "spare_opengl.py")] if sys.platform == "linux" else [],
)
binaries = contents.trimmed_binaries(found.binaries, Path(workpath) / "stripped")
data = contents.trimmed_data(found.datas)
licences.collect([*found.pure, *binaries], Path(workpath) / "licences")

modules, programs = PYZ(found.pure), []
# A windowed program on Windows cannot print, so it has a twin that can.
consoles = {"lifegain": False, "lifegain-console": True} if sys.platform == "win32" else {"lifegain": True}
for name, console in consoles.items():
    details = {}
    if sys.platform == "win32":
        details = {"icon": str(HERE / "windows" / "lifegain.ico"), "version": version_resource(f"{name}.exe")}
    programs.append(EXE(modules, found.scripts, exclude_binaries=True, name=name, console=console, upx=False, **details))
COLLECT(*programs, binaries, data, upx=False, name="lifegain")
