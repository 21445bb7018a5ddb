"""Text files that are not in UTF-8."""

import pytest

from core.frame.rows_file import read_rows
from core.models.expectancy.groups import GROUPS
from core.storage.cells.decoding import decode, decode_with_caveats

GROUP_HEADER = "group,share,treated,group_hr,treatment_hr"


@pytest.mark.parametrize(
    ("name", "encoding", "called"),
    [
        ("Курильщики", "cp1251", "1251"),
        ("Palący i otyłość", "cp1250", "1250"),
        ("高血压患者", "gbk", "GBK"),
        ("Zoë", "cp1252", "1252"),
        ("Statin-naïve", "cp1252", "1252"),
        ("Şeker hastaları", "cp1254", "Turkish"),
        ("Rūkantys žmonės", "cp1257", "Baltic"),
        ("Smēķētāji", "cp1257", "Baltic"),
        ("חולי סוכרת", "cp1255", "Hebrew"),
        ("مرضى السكري", "cp1256", "Arabic"),
        ("Καπνιστές", "cp1253", "Greek"),
        ("高血壓患者", "cp950", "Big5"),
        ("喫煙者", "cp932", "Shift JIS"),
        ("ผู้สูบบุหรี่", "cp874", "Thai"),
        ("흡연자", "cp949", "Korean"),
    ],
)
def test_a_guessed_encoding_is_named(tmp_path, name, encoding, called):
    (tmp_path / "g.csv").write_text(f"{GROUP_HEADER}\n{name},1,0,1,0.8\n", encoding=encoding)
    warnings = []
    assert read_rows(tmp_path / "g.csv", GROUPS, warnings.append)[0]["group"] == name
    assert [called in text for text in warnings] == [True]


@pytest.mark.parametrize(
    ("header", "encoding"),
    [
        ("Yaş;Erkek;Kadın", "cp1254"),
        ("Amžius;Vyrai;Moterys", "cp1257"),
        ("年齢;男;女", "cp932"),
        ("Alter;Männer;Frauen", "mac_roman"),
        ("Edad en años;Hombres;Mujeres", "cp850"),
    ],
)
def test_a_familiar_word_settles_the_encoding(header, encoding):
    text = header + "".join(f"\n{age};0,01;0,02" for age in range(100))
    assert decode_with_caveats(text.encode(encoding)) == (text, ())


def test_the_detector_is_not_loaded_for_unicode(lifegain, tmp_path):
    (tmp_path / "g.csv").write_text(f"{GROUP_HEADER}\nZoë,1,0,1,0.8\n", encoding="utf-8")
    done = lifegain("run", "expectancy", "--groups", "g.csv", python_flags=["-X", "importtime"])
    assert (done.returncode, "numpy" in done.stderr, "chardet" in done.stderr) == (0, True, False)


def test_a_stray_byte_does_not_garble_the_rest():
    assert decode("Zoë, Sundström, Pérez".encode() + b" \xa0") == "Zoë, Sundström, Pérez \ufffd"
    assert decode("Zoë, Sundström".encode("cp1252")) == "Zoë, Sundström"
