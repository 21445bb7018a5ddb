; The Windows installer. It installs for one user, so it needs no administrator rights.
; installers/build.py gives it VERSION, SOURCE (the built folder) and OUTPUT.

; Debian's NSIS can make a 64-bit installer, which also runs under a 64-bit Wine. The one for Windows cannot.
!if /FileExists "${NSISDIR}/Stubs/lzma_solid-amd64-unicode"
  Target amd64-unicode
!else
  Target x86-unicode
!endif
ManifestDPIAware true
RequestExecutionLevel user
SetCompressor /SOLID lzma
; Otherwise a silent install would skip a file that it cannot write, and report success.
AllowSkipFiles off

!include MUI2.nsh
!include LogicLib.nsh
!include FileFunc.nsh
!include WinVer.nsh
!include WordFunc.nsh
!include x64.nsh

!define UNINSTALL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\LifeGain"
!define STUDY_KEY "Software\Classes\LifeGain.Study"
!define SUFFIX_KEY "Software\Classes\.lifegain"

Name "LifeGain"
OutFile "${OUTPUT}"
; The user's data is in $LOCALAPPDATA\LifeGain, which nothing here touches.
InstallDir "$LOCALAPPDATA\Programs\LifeGain"
InstallDirRegKey HKCU "${UNINSTALL_KEY}" "InstallLocation"
BrandingText "LifeGain ${VERSION}"

VIProductVersion "${VERSION}.0"
VIAddVersionKey "ProductName" "LifeGain"
VIAddVersionKey "FileDescription" "LifeGain installer"
VIAddVersionKey "FileVersion" "${VERSION}"
VIAddVersionKey "ProductVersion" "${VERSION}"
VIAddVersionKey "LegalCopyright" "See the licences folder"

!define MUI_ICON "lifegain.ico"
!define MUI_UNICON "lifegain.ico"
!define MUI_FINISHPAGE_RUN "$INSTDIR\lifegain.exe"
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!define MUI_UNCONFIRMPAGE_TEXT_TOP "LifeGain will be removed. Your tables, responses and studies will be kept."
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE "English"

!macro Refuse REASON
  MessageBox MB_OK|MB_ICONEXCLAMATION "${REASON}" /SD IDOK
  SetErrorLevel 2
  Quit
!macroend

; A running program cannot be opened for writing. Carrying on would leave half of one version.
!macro RefuseIfRunning PROGRAM
  ${If} ${FileExists} "$INSTDIR\${PROGRAM}"
    ClearErrors
    FileOpen $0 "$INSTDIR\${PROGRAM}" a
    ${If} ${Errors}
      !insertmacro Refuse "Close LifeGain, and then try again."
    ${EndIf}
    FileClose $0
  ${EndIf}
!macroend

; Only what was installed is named, and only where LifeGain is, since the folder may hold other things.
; lifegain.exe is left, so that the folder is still known as ours until all else has gone.
!macro RemoveSupportingFiles
  !insertmacro RefuseIfRunning "lifegain.exe"
  !insertmacro RefuseIfRunning "lifegain-console.exe"
  ${If} ${FileExists} "$INSTDIR\lifegain.exe"
    RMDir /r "$INSTDIR\_internal"
    RMDir /r "$INSTDIR\licences"
    Delete "$INSTDIR\lifegain-console.exe"
    Delete "$INSTDIR\README.txt"
  ${EndIf}
!macroend

!macro TellExplorer
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)" ; SHCNE_ASSOCCHANGED
!macroend

; NSIS drops a /D folder that it cannot use, as on a missing drive, and would install in the usual one without a word.
!macro RefuseIfFolderWasDropped
  System::Call "kernel32::GetCommandLine() t .r0" ; $CMDLINE has lost its /D by now.
  ClearErrors
  ${WordFind} $0 " /D=" "E+1}" $1
  ${IfNot} ${Errors}
    StrLen $2 $INSTDIR
    StrCpy $3 $1 $2 ; The folder that was asked for, without any backslash at its end.
    ${If} $3 != $INSTDIR
      !insertmacro Refuse "LifeGain cannot be installed in $1."
    ${EndIf}
  ${EndIf}
!macroend

Function .onInit
  ; Qt needs this much. On an older Windows the program would fail at its start, naming only a library.
  ${IfNot} ${AtLeastBuild} 17763
  ${OrIfNot} ${RunningX64}
    !insertmacro Refuse "LifeGain needs 64-bit Windows 10, version 1809 or later."
  ${EndIf}
  !insertmacro RefuseIfFolderWasDropped
FunctionEnd

Section
  ${IfNot} ${FileExists} "$INSTDIR\lifegain.exe"
    ${If} ${FileExists} "$INSTDIR\_internal\*.*"
    ${OrIf} ${FileExists} "$INSTDIR\licences\*.*"
    ${OrIf} ${FileExists} "$INSTDIR\README.txt"
      !insertmacro Refuse "Other files are in $INSTDIR. Choose an empty folder."
    ${EndIf}
  ${EndIf}
  !insertmacro RemoveSupportingFiles
  SetOutPath "$INSTDIR"
  File "${SOURCE}\lifegain.exe" ; First in and last out, so that an interrupted attempt is still known as ours.
  File /r "${SOURCE}\*"

  ; The steps from here on do not stop when they fail. They only set the error flag.
  ClearErrors
  WriteUninstaller "$INSTDIR\uninstall.exe"
  CreateShortcut "$SMPROGRAMS\LifeGain.lnk" "$INSTDIR\lifegain.exe"

  WriteRegStr HKCU "${SUFFIX_KEY}" "" "LifeGain.Study"
  WriteRegStr HKCU "${STUDY_KEY}" "" "LifeGain study"
  WriteRegStr HKCU "${STUDY_KEY}\DefaultIcon" "" "$INSTDIR\lifegain.exe,0"
  WriteRegStr HKCU "${STUDY_KEY}\shell\open\command" "" '"$INSTDIR\lifegain.exe" "%1"'

  WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayName" "LifeGain"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayVersion" "${VERSION}"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayIcon" "$INSTDIR\lifegain.exe"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "InstallLocation" "$INSTDIR"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "UninstallString" '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${UNINSTALL_KEY}" "QuietUninstallString" '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" "NoModify" 1
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" "NoRepair" 1
  ${If} ${Errors}
    !insertmacro Refuse "LifeGain was copied, but its uninstaller, shortcut or registry entries could not be written."
  ${EndIf}
  !insertmacro TellExplorer ; A plug-in clears the error flag, so this comes after the check.
  ${GetSize} "$INSTDIR" "/S=0K" $0 $1 $2
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" "EstimatedSize" $0
SectionEnd

Section "Uninstall"
  ClearErrors
  !insertmacro RemoveSupportingFiles
  ${If} ${Errors}
    !insertmacro Refuse "Some files in $INSTDIR could not be removed. Close whatever is using them, and try again."
  ${EndIf}
  Delete "$INSTDIR\lifegain.exe"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\LifeGain.lnk"

  ReadRegStr $0 HKCU "${SUFFIX_KEY}" ""
  ${If} $0 == "LifeGain.Study"
    DeleteRegKey HKCU "${SUFFIX_KEY}"
  ${EndIf}
  DeleteRegKey HKCU "${STUDY_KEY}"
  DeleteRegKey HKCU "${UNINSTALL_KEY}"
  !insertmacro TellExplorer
SectionEnd
