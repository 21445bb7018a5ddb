#!/bin/sh
# Adds LifeGain to this user's menu, and has .lifegain files open with it. With --remove, undoes both.
set -eu

here=$(dirname "$(readlink -f "$0")")
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/lifegain.desktop
kind=$data/mime/packages/lifegain.xml
icon=$data/icons/hicolor/256x256/apps/lifegain.png

case "$*" in
--remove)
    rm -f "$entry" "$kind" "$icon"
    echo "LifeGain has been taken off the menu. Your data has been kept."
    ;;
"")
    mkdir -p "$(dirname "$entry")" "$(dirname "$kind")" "$(dirname "$icon")"
    cp -f "$here/_internal/resources/icons/lifegain.png" "$icon"
    # A desktop entry's command is unescaped twice: as a value, and then as a quoted word.
    program=$(printf '%s' "$here/lifegain" | sed -e 's/["`$\\]/\\&/g' -e 's/\\/\\\\/g' -e 's/%/%%/g')
    cat >"$entry" <<END
[Desktop Entry]
Type=Application
Name=LifeGain
Comment=How much life a preventive treatment buys, and for whom
Exec="$program" %f
Icon=lifegain
Categories=Science;MedicalSoftware;
MimeType=application/x-lifegain;
StartupWMClass=LifeGain
END
    cat >"$kind" <<END
<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-lifegain">
    <comment>LifeGain study</comment>
    <icon name="lifegain"/>
    <glob pattern="*.lifegain"/>
  </mime-type>
</mime-info>
END
    echo "LifeGain is on the menu. Run this again if you move its folder."
    ;;
*)
    echo "usage: $0 [--remove]" >&2
    exit 2
    ;;
esac

# A desktop without these tools reads the files themselves.
update-mime-database "$data/mime" >/dev/null 2>&1 || true
update-desktop-database "$data/applications" >/dev/null 2>&1 || true
