"""From bytes to text."""

import codecs
import re
from itertools import islice

from core.base.errors import UserError
from core.base.number_text import quote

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
    "cp1252": "âge|männ|féminin|años|età\\b",
    "mac_roman": "âge|männ|féminin|años|età\\b",
    "cp850": "âge|männ|féminin|años|età\\b",
}
_GUESSES = {
    "gb18030": "GBK (Chinese)",
    "cp1251": "Windows-1251 (Cyrillic)",
    "cp1250": "Windows-1250 (Central European)",
    "cp1252": "Windows-1252 (Western European)",
    "utf-8": "UTF-8, without its stray bytes",
}
_COMMON_HANZI = re.compile(rb"(?:[\xa1-\xa3\xb0-\xd7][\xa1-\xfe])+")
# Letters such as ł, ą and ť, which in Western text would be signs in the middle of a word.
_CENTRAL_LETTER = re.compile(rb"[\x8d\x8f\x9d\x9f]|[A-Za-z][\xb3\xb9\xbe\xbf][a-z]|[\xa3\xa5\xaf][a-z\xf3]")
_SAMPLE = 20_000


def decode(content: bytes) -> str:
    return decode_with_caveats(content)[0]


def decode_with_caveats(content: bytes) -> tuple[str, tuple[str, ...]]:
    """The text, with a warning that names the encoding if that is only a guess."""
    known = _known_encoding(content)
    encoding = known or _likeliest_encoding(content)
    text = content.decode(encoding, errors="replace").replace("\ufeff", "").rstrip("\x1a\x00")
    if "\x00" in text:
        raise UserError("it is not text or a workbook. CSV, TSV, text, xlsx, xls and ods files can be read.")
    if re.match(r"\s*<(\?xml|!doctype|html|table)", text[:_SAMPLE], re.IGNORECASE):
        raise UserError("it is a web page or XML. Open it in a spreadsheet, and save it as xlsx or CSV.")
    letter = None if known else re.search(r"[^\x00-\x7f]", text)
    if not letter:
        return text, ()
    before = re.split(r"\W", text[max(letter.start() - 20, 0) : letter.start()])[-1]
    example = before + re.split(r'[\r\n\t,;|"]', text[letter.start() : letter.start() + 20])[0]
    return text, (
        f"The file does not name its encoding, and was read as {_GUESSES[encoding]}. "
        f"If {quote(example)} is garbled, save the file as CSV UTF-8.",
    )


def _known_encoding(content: bytes) -> str | None:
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
        return None
    return "utf-8"


def _likeliest_encoding(content: bytes) -> str:
    runs = [run[0] for run in islice(re.finditer(rb"[\x80-\xff]+", content), _SAMPLE)]
    # Legacy text seldom passes for UTF-8 by accident, so where most of it does, the rest is stray bytes.
    letters = "".join(run.decode("utf-8", errors="replace") for run in runs)
    if content.startswith(codecs.BOM_UTF8) or letters.count("\ufffd") < len(letters) / 3:
        return "utf-8"
    # Accents come one or two at a time. Other scripts fill whole words.
    half = sum(map(len, runs)) / 2
    if sum(len(run) for run in runs if len(run) > 3) > half:
        return "gb18030" if sum(map(len, filter(_COMMON_HANZI.fullmatch, runs))) > half else "cp1251"
    return "cp1250" if _CENTRAL_LETTER.search(content) else "cp1252"
