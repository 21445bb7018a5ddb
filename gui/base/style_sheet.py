"""How Qt's own controls are drawn. Each $name is a role in the theme, and `look` fills in its colour."""

from string import Template

_BUTTONS = """
QPushButton, QToolButton[autoRaise="false"] {
    background: $paper; color: $ink; border: 1px solid $edge; border-radius: 4px; padding: 3px 9px;
}
QToolButton[autoRaise="false"] { padding: 1px 4px; }
QToolButton[autoRaise="true"] {
    background: transparent; color: $accent_ink; border: 1px solid transparent; border-radius: 4px; padding: 1px 2px;
}
QPushButton:hover, QToolButton:hover, QToolButton[autoRaise="true"]:checked { background: $note_fill; }
QPushButton:pressed, QToolButton:pressed, QPushButton:checked { background: $floor; }
QPushButton:focus, QToolButton:focus { border-color: $accent_ink; background: $note_fill; }
QAbstractButton[main="true"] { background: $accent; border-color: $accent; color: $white; }
QAbstractButton[main="true"]:hover, QAbstractButton[main="true"]:pressed { background: $accent_deep; }
QAbstractButton[main="true"]:focus { background: $accent_deep; border-color: $ink; }
QPushButton:disabled, QToolButton[autoRaise="false"]:disabled, QAbstractButton[main="true"]:disabled {
    background: transparent; color: $disabled; border-color: $rule;
}
QToolButton[autoRaise="true"]:disabled { color: $disabled; }
QToolButton#unfold { color: $ink; }
QToolButton#unfold:checked:!hover:!focus { background: transparent; }
"""

_BOXES = """
QLineEdit, QComboBox { background: $paper; color: $ink; border: 1px solid $edge; border-radius: 4px; }
QLineEdit { padding: 2px 2px; placeholder-text-color: $disabled; }
QComboBox { padding: 2px 0 2px 5px; combobox-popup: 0; qproperty-maxVisibleItems: 24; }
QComboBox[frame="false"] { border-color: $rule; }
QLineEdit:focus, QComboBox:focus, QComboBox:hover { border-color: $accent_ink; }
QLineEdit:focus, QComboBox:focus { background: $focus_fill; }
QLineEdit:disabled, QComboBox:disabled { background: transparent; color: $disabled; border-color: $rule; }
QLineEdit[wrong="true"] { background: $error_fill; border-color: $error; }
QAbstractItemView QLineEdit { border: 1px solid $accent_ink; border-radius: 0; padding: 0; }
QComboBox::drop-down { border: none; width: 17px; }
QComboBox::down-arrow { image: url(icons:chevron.png); width: 10px; height: 10px; }
QComboBox QAbstractItemView {
    background: $paper; border: 1px solid $edge; selection-background-color: $accent; selection-color: $white;
}
"""

_TICKS = """
QCheckBox, QRadioButton { spacing: 5px; }
QCheckBox::indicator, QRadioButton::indicator, QAbstractItemView::indicator {
    width: 12px; height: 12px; background: $paper; border: 1px solid $edge; border-radius: 3px;
}
QRadioButton::indicator { border-radius: 7px; }
QCheckBox::indicator:checked, QAbstractItemView::indicator:checked {
    background: $accent; border-color: $accent; image: url(icons:tick.png);
}
QRadioButton::indicator:checked { width: 6px; height: 6px; background: $white; border: 4px solid $accent; }
QCheckBox::indicator:disabled, QRadioButton::indicator:disabled { border-color: $pale; }
QCheckBox::indicator:checked:disabled { background: $pale; }
QCheckBox:focus, QRadioButton:focus { color: $accent_ink; background: $note_fill; text-decoration: underline; }
"""

_SLIDERS = """
QSlider:horizontal { height: 16px; }
QSlider::groove:horizontal { height: 4px; background: $floor; border-radius: 2px; }
QSlider::sub-page:horizontal { background: $accent; border-radius: 2px; }
QSlider::handle:horizontal {
    width: 10px; margin: -5px 0; background: $paper; border: 2px solid $accent_ink; border-radius: 7px;
}
QSlider::handle:horizontal:hover, QSlider::handle:horizontal:focus { background: $accent_ink; }
QSlider::sub-page:horizontal:disabled { background: $pale; }
QSlider::handle:horizontal:disabled { border-color: $pale; }
QScrollBar { background: transparent; }
QScrollBar:vertical { width: 12px; }
QScrollBar:horizontal { height: 12px; }
QScrollBar::handle { background: $pale; border-radius: 4px; margin: 2px; }
QScrollBar::handle:vertical { min-height: 28px; }
QScrollBar::handle:horizontal { min-width: 28px; }
QScrollBar::handle:hover { background: $edge; }
QScrollBar::add-line, QScrollBar::sub-line { width: 0; height: 0; }
QScrollBar::add-page, QScrollBar::sub-page { background: transparent; }
QProgressBar { background: $floor; border: none; border-radius: 3px; max-height: 6px; }
QProgressBar::chunk { background: $accent; border-radius: 3px; }
"""

_TABS = """
QTabBar::tab, QToolButton#moreViews {
    background: transparent; color: $faint; border: none; border-radius: 0; border-bottom: 2px solid transparent;
}
QTabBar::tab { padding: 3px 8px; }
QToolButton#moreViews { padding: 2px 4px; }
QTabBar::tab:hover, QToolButton#moreViews:hover { color: $ink; border-bottom-color: $pale; }
QTabBar::tab:selected, QToolButton#moreViews:checked { color: $accent_ink; border-bottom-color: $accent_ink; }
QTabBar::tab:selected:focus, QToolButton#moreViews:focus { background: $note_fill; }
QTabBar::tab:disabled { color: $disabled; border-bottom-color: transparent; }
QTabBar#models { background: $band; qproperty-drawBase: 0; }
QTabBar#models::tab {
    color: $band_ink; padding: 5px 12px; border: none; border-top-left-radius: 5px; border-top-right-radius: 5px;
}
QTabBar#models::tab:first { margin-left: 6px; }
QTabBar#models::tab:hover:!selected { color: $white; text-decoration: underline; }
QTabBar#models::tab:selected { background: $window; color: $ink; }
QTabBar#models::tab:selected:focus { color: $accent_ink; }
"""

_MENUS = """
QMenuBar { background: $band; color: $band_ink; padding-left: 6px; }
QMenuBar::item { background: transparent; padding: 3px 8px; border-radius: 4px; }
QMenuBar::item:selected { background: $accent; color: $white; }
QMenuBar QLabel { color: $white; }
QMenu { background: $paper; border: 1px solid $edge; padding: 3px; }
QMenu::item { color: $ink; padding: 3px 18px 3px 10px; border-radius: 3px; }
QMenu::item:selected { background: $accent; color: $white; }
QMenu::item:disabled { background: transparent; color: $disabled; }
QMenu::separator { height: 1px; background: $rule; margin: 3px 6px; }
QSplitter::handle { background: transparent; }
QToolTip { background: $paper; color: $ink; border: 1px solid $edge; padding: 3px; }
"""

_TABLES = """
QTableView { gridline-color: $rule; }
QHeaderView { background: $paper; }
QHeaderView::section, QTableCornerButton::section {
    background: $wall; color: $ink; padding: 2px 4px;
    border: none; border-right: 1px solid $rule; border-bottom: 1px solid $rule;
}
QHeaderView::section:checked { background: $note_fill; }
"""

STYLE_SHEET = Template(_BUTTONS + _BOXES + _TICKS + _SLIDERS + _TABS + _MENUS + _TABLES)
