"""The few choices that outlast a launch. Nothing about a patient goes here."""

from PySide6.QtCore import QSettings

from core.storage.folders import data_folder


def settings() -> QSettings:
    """Open the settings file in the data folder."""
    return QSettings(str(data_folder() / "settings.ini"), QSettings.Format.IniFormat)
