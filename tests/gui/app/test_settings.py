"""What outlasts a launch."""

from core.studies.study import read_study
from tests.gui.conftest import pick
from tests.gui.tabs.test_mortality import change


def table_of(window, model):
    return window.tabs.model_tab(model).calculation.result.inputs.table.name


def test_the_table_the_tab_and_the_size_are_remembered(open_window, user, tmp_path):
    first = open_window()
    pick(first.tabs.show_model("projection").form.fields["table"].list, "uk-2012")
    pick(first.tabs.show_model("expectancy").form.fields["table"].list, "us-2013")
    first.resize(1000, 600)
    assert (first.close(), user.told) == (True, [])
    second = open_window()
    second.open()
    assert (second.tabs.current_name, second.width(), second.height()) == ("expectancy", 1000, 600)
    assert (table_of(second, "expectancy"), second.study.has_work) == ("us-2013", False)
    user.path = tmp_path / "s.lifegain"
    second.study.save()
    assert "projection" not in second.tabs.built
    assert read_study(user.path)["projection"]["table"].name == table_of(second, "projection") == "uk-2012"
    assert not second.study.has_work


def test_a_studys_table_does_not_replace_the_clinics(open_window, tmp_path, user, settle):
    first = open_window()
    user.path = tmp_path / "published.lifegain"
    first.study.save()
    change(first, "uk-2012", 0.006)
    second = open_window()
    for step, name in ((lambda: second.study.open(user.path), "uk-2012"), (second.study.new, "uk-2012 (edited)")):
        step()
        settle(second)
        assert table_of(second, "gain") == name


def test_a_remembered_table_that_does_not_suit_or_has_gone_is_not_passed_over(open_window):
    first = open_window()
    pick(first.tabs.current.form.fields["table"].list, "us-2013")
    assert "cardiovascular column" in open_window().tabs.current.view.stale.label.text()
    first.workspace.library.make_usual("gain", "0123")
    assert "last chosen for Lifespan gain" in open_window().storage_notice.label.text()
