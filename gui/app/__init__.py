"""The program around the tabs: start-up, the window, menus, the open study, help, the self-test and batch export."""
