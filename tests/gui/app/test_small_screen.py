def test_no_tab_asks_for_more_than_a_small_screen_before_it_has_settled(window):
    """If the window is laid out at that moment it grows, and stays so."""
    for index in range(window.tabs.count()):
        window.tabs.setCurrentIndex(index)
        assert window.tabs.current.minimumSizeHint().width() < 910, window.tabs.current_name
