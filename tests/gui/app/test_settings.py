"""What outlasts a launch."""

from core.studies.study import read_study
from gui.base.settings import settings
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


def stored_in(home):
    return "".join(path.read_text(encoding="utf-8") for path in home.rglob("*") if path.is_file())


def test_a_study_is_offered_whole_and_no_tab_opens_on_half_of_it(open_window, user, tmp_path):
    first = open_window(on="expectancy")
    typed = {"expectancy": {"hazard_ratio": 0.8}, "projection": {"background_ratio": 1.5}}
    for name, values in typed.items():
        form = first.tabs.model_tab(name).form
        pick(form.fields["table"].list, "uk-2012")
        form.set_values(values)
    user.path = tmp_path / "trial.lifegain"
    user.choices = ["Save"]
    assert first.close()

    second = open_window()
    notice = second.study.reopening_notice
    assert notice.isVisible()
    assert "trial" in notice.label.text()
    assert list(second.tabs.built) == ["gain", "expectancy"]
    for name in typed:
        tab = second.tabs.model_tab(name)
        assert tab.form.inputs.table == tab.model.inputs().table
    notice.buttons[0].click()
    for name, values in typed.items():
        inputs = second.tabs.built[name].form.inputs
        assert inputs == first.tabs.built[name].form.inputs
        assert values.items() <= dict(inputs).items()
    assert not notice.isVisible()
    assert not second.study.has_work

    second.study.new()
    assert second.tabs.built["expectancy"].form.inputs.table is None
    second.study.offer_recovery()
    assert not notice.isVisible()


def test_nothing_stored_names_a_patients_study(window, tab, user, tmp_path, home):
    user.path = tmp_path / "Jane Roe.lifegain"
    window.study.save()
    assert "Jane Roe" in stored_in(home)
    tab.form.set_values({"start_age": 63})
    window.study.save()
    tab.form.set_values({"seed": 4242})
    assert "4242" in stored_in(home)
    assert "Jane Roe" not in stored_in(home)
    assert [path.stem for path in window.study.recent()] == ["Jane Roe"]


def test_a_last_study_that_has_gone_is_reported_and_can_be_dismissed(open_window, user, tmp_path):
    settings().setValue("last_study", str(tmp_path / "gone.lifegain"))
    window = open_window()
    reopen, dismiss = window.study.reopening_notice.buttons
    reopen.click()
    assert "gone.lifegain" in user.told[-1]
    dismiss.click()
    window.study.offer_recovery()
    assert not window.study.reopening_notice.isVisible()
