"""From bytes to text."""

import codecs
import re
from itertools import islice

from core.base.errors import UserError
from core.base.number_text import quote

_BYTE_ORDER_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_CODE_PAGES = {
    "cp1252": "Windows-1252 (Western European)",
    "cp1250": "Windows-1250 (Central European)",
    "cp1251": "Windows-1251 (Cyrillic)",
    "cp1253": "Windows-1253 (Greek)",
    "cp1254": "Windows-1254 (Turkish)",
    "cp1255": "Windows-1255 (Hebrew)",
    "cp1256": "Windows-1256 (Arabic)",
    "cp1257": "Windows-1257 (Baltic)",
    "cp874": "Windows-874 (Thai)",
    "cp932": "Shift JIS (Japanese)",
    "cp949": "Windows-949 (Korean)",
    "cp950": "Big5 (Chinese)",
    "gb18030": "GBK (Chinese)",
}
"""What spreadsheets save as plain CSV. Nothing in such a file says which it is."""
_RARE_CODE_PAGES = ("mac_roman", "cp850")
"""Those of old Macs and of DOS. They are never guessed, but are accepted if they give a familiar word."""
_FAMILIAR_WORDS = re.compile(
    r"年齢|年龄|年齡|死亡|男性|女性|연령|나이|사망|남자|여자|возраст|мужчин|женщин|вік|чоловік|ηλικία|άνδρες|γυναίκες"
    r"|mężczy|płeć|věk|muži|ženy|nők|amžius|vīrieši|kadın|âge|männ|féminin|años|età\b",
    re.IGNORECASE,
)
"""Words for age, sex and death. The wrong code page would not produce them."""
_WESTERN_LETTERS = "àáâãäåæçèéêëìíîïñòóôõöøùúûü".encode("cp1252")
_SAMPLE = 20_000


def decode(content: bytes) -> str:
    """The text in these bytes."""
    return decode_with_caveats(content)[0]


def decode_with_caveats(content: bytes) -> tuple[str, tuple[str, ...]]:
    """The text, with a caveat that names the encoding if that is only a guess."""
    encoding = _unicode_encoding(content)
    is_guess = False
    if encoding is None:
        encoding, is_guess = _likeliest_encoding(content)
    text = content.decode(encoding, errors="replace").replace("\ufeff", "").rstrip("\x1a\x00")
    if "\x00" in text:
        raise UserError("it is not text or a workbook. CSV, TSV, text, xlsx, xls and ods files can be read.")
    if re.match(r"\s*<(\?xml|!doctype|html|table)", text[:_SAMPLE], re.IGNORECASE):
        raise UserError("it is a web page or XML. Open it in a spreadsheet, and save it as xlsx or CSV.")
    if not is_guess or text.isascii():
        return text, ()
    name = _CODE_PAGES.get(encoding, "UTF-8, without its stray bytes")
    caveat = (
        f"The file does not name its encoding, and was read as {name}. "
        f"If {quote(_example(text))} is garbled, save the file as CSV UTF-8."
    )
    return text, (caveat,)


def _unicode_encoding(content: bytes) -> str | None:
    """The form of Unicode that the bytes are certainly in, if any."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    # In UTF-16, every other byte of a digit or a Latin letter is 0.
    sample = content[:_SAMPLE]
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if sample[offset::2].count(0) > len(sample) / 4:
            return encoding
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        return None
    return "utf-8"


def _likeliest_encoding(content: bytes) -> tuple[str, bool]:
    """The encoding of bytes that are not valid Unicode, and whether it is only a guess."""
    sample = _cells_beyond_ascii(content)
    if content.startswith(codecs.BOM_UTF8) or _is_mostly_utf8(sample):
        return "utf-8", True
    guess = _guessed_code_page(sample)
    for encoding in (guess, *_CODE_PAGES, *_RARE_CODE_PAGES):
        if _FAMILIAR_WORDS.search(sample.decode(encoding, errors="replace")):
            return encoding, False
    return guess, True


def _cells_beyond_ascii(content: bytes) -> bytes:
    """Each such cell once. A table is nearly all digits, which would drown the evidence of its few words."""
    lines = (line for line in content.splitlines() if not line.isascii())
    text = b"\n".join(islice(lines, _SAMPLE))[: 50 * _SAMPLE]
    cells = (cell for cell in re.split(rb'[\n\t,;"]', text) if not cell.isascii())
    return b" ".join(dict.fromkeys(cells))[:_SAMPLE]


def _is_mostly_utf8(sample: bytes) -> bool:
    """Legacy text seldom passes for UTF-8 by accident, so where most of it does, the rest is stray bytes."""
    runs = re.findall(rb"[\x80-\xff]+", sample)
    letters = "".join(run.decode("utf-8", errors="replace") for run in runs)
    return letters.count("\ufffd") < len(letters) / 3


def _guessed_code_page(sample: bytes) -> str:
    import chardet  # Few files need it, and it would slow every start.

    # One accented letter, as in "naïve", is too little to go on. Western text is the commonest.
    beyond_ascii = set(sample) - set(range(128))
    if len(beyond_ascii) == 1 and beyond_ascii <= set(_WESTERN_LETTERS):
        return "cp1252"
    found = chardet.detect(sample, include_encodings=list(_CODE_PAGES), compat_names=False)["encoding"]
    name = codecs.lookup(found).name if found else ""
    if name.startswith("big5"):  # The detector has a wider Big5 in place of Windows's.
        return "cp950"
    return name if name in _CODE_PAGES else "cp1252"


def _example(text: str) -> str:
    """The first word that has a letter outside ASCII, with the rest of its cell."""
    letter = re.search(r"[^\x00-\x7f]", text)
    start = letter.start() if letter else 0
    before = re.split(r"\W", text[max(start - 20, 0) : start])[-1]
    after = re.split(r'[\r\n\t,;|"]', text[start : start + 20])[0]
    return before + after
