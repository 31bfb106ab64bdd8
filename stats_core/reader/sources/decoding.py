"""From a stream of bytes or text to lines, a batch at a time."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterable, Iterator

from ...advice import BadCell, Note, Option, Suggestion, asking
from ...errors import DataError, quoted
from ...spec import Spec
from .. import limits

_MARKS = (  # UTF-32 first: its little-endian mark begins with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_LINES_JUDGED, _BYTES_JUDGED = 200, 4000
# Those of Windows for Japanese, Korean, Chinese in both scripts, Cyrillic, Greek and Latin.
_OFFERED = ("cp932", "cp949", "gb18030", "cp950", "cp1251", "cp1253", "cp1250", "cp1252")
# Windows-1252 can be valid UTF-8 by chance, as "ß“" is. These would take more than chance: an
# accented Latin letter, a common sign, or two characters in a row.
_SURELY_UTF8 = re.compile(
    rb"\xc3[\x80-\xbf]|\xc2[\xa0-\xbf]|\xe2\x80[\x80-\xbf]"
    rb"|(?:[\xc4-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}){2}"
)
# A word of everyday characters in Shift-JIS. The second byte of one may be an ASCII letter.
_JAPANESE_WORD = re.compile(
    rb"(?<![A-Za-z0-9])(?:(?:%b){2,}|%b(?![A-Za-z]))" % ((rb"[\x81-\x98][\x40-\xfc]",) * 2)
)


def decoded(chunks: Iterable[bytes], spec: Spec, notes: list[str]) -> Iterator[str]:
    """Text that has been plain ASCII so far may still turn out to be Windows-1252."""
    encoding, decoder, undecided, lines = "", None, False, 0
    for chunk in chunks:
        if decoder is None:
            declared = spec.encoding or _evident_encoding(chunk)
            encoding, undecided = declared or "utf-8", not declared
            decoder = codecs.getincrementaldecoder(encoding)()
        if undecided and not chunk.isascii():
            undecided = False
            if _is_legacy(chunk):
                _refuse_other_scripts(chunk, spec)
                encoding = "cp1252"
                decoder = codecs.getincrementaldecoder("cp1252")()
                hint = Note("If labels look wrong, give ", Option("encoding"))
                notes.append(Note("Read the file as Windows-1252. ", hint, "."))
        try:
            text = decoder.decode(chunk, final=not chunk)
        except UnicodeError as error:
            raise _undecodable(error, lines, encoding, spec) from None
        lines += text.count("\n") or text.count("\r")
        yield text


def _evident_encoding(start: bytes) -> str | None:
    for mark, name in _MARKS:
        if start.startswith(mark):
            return name
    even, odd = start[:4096:2], start[1:4096:2]
    if max(even.count(0), odd.count(0)) > len(even) / 3:
        return "utf-16-be" if even.count(0) > odd.count(0) else "utf-16-le"
    return None


def _is_legacy(chunk: bytes) -> bool:
    if _fits(chunk, "utf-8"):
        return False
    return not _SURELY_UTF8.search(chunk) or _is_japanese(_foreign_lines(chunk))


def _foreign_lines(chunk: bytes) -> list[bytes]:
    return [line for line in chunk.splitlines()[:_LINES_JUDGED] if not line.isascii()]


def _is_japanese(lines: list[bytes]) -> bool:
    """A few words of it can pass for Western text, or for broken UTF-8."""
    text = b"\n".join(lines)
    return _JAPANESE_WORD.sub(b"", text).isascii() and _fits(text, "cp932")


def _refuse_other_scripts(chunk: bytes, spec: Spec) -> None:
    """In Western text most accented letters stand alone, and in other scripts they come in runs."""
    lines = _foreign_lines(chunk)
    sample = b"\n".join(lines)[:_BYTES_JUDGED]
    runs = list(map(len, re.findall(rb"[\x80-\xff]+", sample)))
    is_western = sum(run for run in runs if run > 2) < sum(runs) / 3 and not _is_japanese(lines)
    if spec.as_is or (is_western and _fits(sample, "cp1252")):
        return
    suggestions = [
        Suggestion(
            {"encoding": name},
            f"a line reads {quoted(lines[0].decode(name, 'replace').expandtabs(2))}",
        )
        for name in _OFFERED
        if _fits(sample, name)
    ]
    problem = Note("The text is not UTF-8. Name its encoding with ", Option("encoding"), ".")
    raise asking(BadCell, problem, suggestions)


def _fits(start: bytes, encoding: str) -> bool:
    """The decoder is incremental, because the bytes may end inside a character."""
    try:
        codecs.getincrementaldecoder(encoding)().decode(start)
    except UnicodeDecodeError:
        return False
    return True


def _undecodable(error: UnicodeError, lines: int, encoding: str, spec: Spec) -> DataError:
    raw, start = getattr(error, "object", b""), getattr(error, "start", 0)
    before = raw[:start].decode("latin-1").replace("\0", "")
    line = lines + len(re.findall("\r+\n|\r|\n", before)) + 1
    return DataError(
        Note(
            f"Line {line}: the byte 0x{raw[start : start + 1].hex()} is not valid in {encoding}. "
            "Name the file's encoding with ",
            Option("encoding"),
            ", or save it as UTF-8.",
        )
    )


def line_batches(texts: Iterable[str], spec: Spec) -> Iterator[list[str]]:
    """Yield all lines, without their ends."""
    rest, count = "", 0
    for text in texts:
        text = rest + text.replace("\ufeff", "")
        whole = text.rstrip("\r")  # a line feed may yet follow
        *lines, rest = _with_plain_ends(whole).split("\n")
        rest += text[len(whole) :]
        _check([*lines, rest], count, spec)
        count += len(lines)
        yield lines
    yield [rest.rstrip("\r\x1a")]


def _with_plain_ends(text: str) -> str:
    """Some programs double the CR before an LF; without an LF, each CR ends a line."""
    text = text.replace("\r\n", "\n")
    if "\r" not in text:
        return text
    return re.sub("\r+\n?", lambda ends: "\n" if "\n" in ends[0] else "\n" * len(ends[0]), text)


def _check(lines: list[str], before: int, spec: Spec) -> None:
    if "\0" in "".join(lines):
        line = before + next(i for i, text in enumerate(lines, 1) if "\0" in text)
        raise DataError(
            Note(
                f"Line {line} holds a NUL character, so this is not a table in text. Save it as "
                "CSV, or name its encoding with ",
                Option("encoding"),
                ".",
            )
        )
    if max(map(len, lines)) > limits.MOST_IN_A_LINE:
        raise limits.too_large(f"A line has over {limits.MOST_IN_A_LINE:,} characters")
    if before > 2 * limits.MOST_ROWS:  # blank lines make no rows, and could go on for ever
        raise limits.too_large(f"The file has over {2 * limits.MOST_ROWS:,} lines")
