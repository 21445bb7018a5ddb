"""What is particular to each tab. A model's is imported on first use, so that the launch pays for only one."""

from importlib import import_module

from gui.frame.model_tab import ModelTab


def tab_class(model_name: str) -> type[ModelTab]:
    """Import and return the class of a model's tab, which is `Tab` in `gui/tabs/NAME/tab.py`."""
    tab: type[ModelTab] = import_module(f"{__name__}.{model_name}.tab").Tab
    return tab
