"""From bytes to text."""

import codecs
import re

from core.base.errors import UserError

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
# Legacy code pages carry no mark. Each is known by words that tables of people in its languages contain.
_TELLTALES = {
    "cp932": "年齢|死亡|男性|女性",
    "gb18030": "年龄|死亡|男性|女性",
    "cp950": "年齡|死亡|男性|女性",
    "cp949": "연령|나이|사망|남자|여자",
    "cp1251": "возраст|мужчин|женщин|вік|чоловік",
    "cp1250": "mężczy|płeć|věk|muži|ženy|nők",
    "cp1253": "ηλικία|άνδρες|γυναίκες",
    "mac_roman": "âge|männ|féminin|años|età\\b",
    "cp850": "âge|männ|féminin|años|età\\b",
}
_SAMPLE = 20_000


def decode(content: bytes) -> str:
    text = content.decode(_encoding(content), errors="replace").replace("\ufeff", "").rstrip("\x1a\x00")
    if "\x00" in text:
        raise UserError("it is not text or a workbook. CSV, TSV, text, xlsx, xls and ods files can be read.")
    if re.match(r"\s*<(\?xml|!doctype|html|table)", text[:_SAMPLE], re.IGNORECASE):
        raise UserError("it is a web page or XML. Open it in a spreadsheet, and save it as xlsx or CSV.")
    return text


def _encoding(content: bytes) -> str:
    sample = content[:_SAMPLE]
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if sample[offset::2].count(0) > len(sample) / 4:
            return encoding
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        for encoding, words in _TELLTALES.items():
            if re.search(words, sample.decode(encoding, errors="replace"), re.IGNORECASE):
                return encoding
        # Legacy text seldom passes for UTF-8 by accident, so where most of it does, the rest is stray bytes.
        letters = re.sub(r"[\x00-\x7f]+", "", content.decode("utf-8", errors="replace"))
        is_mostly_utf8 = letters.count("\ufffd") < len(letters) / 3
        return "utf-8" if content.startswith(codecs.BOM_UTF8) or is_mostly_utf8 else "cp1252"
    return "utf-8"
