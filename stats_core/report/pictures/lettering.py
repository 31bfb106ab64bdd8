"""Fitting text without knowing the font. Widths are those of a wide sans-serif, to be safe."""

from __future__ import annotations

from ...results.formatting import display_width, visible

SIZE, SMALL = 14, 13
_EMS = {
    **dict.fromkeys(" .,:;'|!iljI", 0.33),
    **dict.fromkeys("frt()[]-/", 0.42),
    **dict.fromkeys("MWmw@%…—", 1.0),
    **dict.fromkeys("−+=<>#&~", 0.84),
}


def width_of(text: str, size: float = SIZE) -> float:
    return size * sum(map(_ems, visible(text)))


def _ems(character: str) -> float:
    if character in _EMS:
        return _EMS[character]
    if character < "\u0370":
        return (0.78 if character.isupper() else 0.63) * display_width(character)
    return (0, 0.85, 1.25 if character > "\uffff" else 1.02)[min(2, display_width(character))]


def shortened(text: str, most: float, size: float = SIZE) -> str:
    """Cut from the middle, since long labels often differ only at their ends."""
    text = visible(text)
    if width_of(text, size) <= most:
        return text
    keep = min(len(text), int(most)) // 2
    while keep > 1 and width_of(f"{text[:keep]}…{text[-keep:]}", size) > most:
        keep -= 1
    return f"{text[:keep]}…{text[-keep:]}"


def wrapped(sentence: str, most: float, size: float) -> list[str]:
    first, *words = (shortened(word, most, size) for word in sentence.split(" "))
    lines = [first]
    for word in words:
        if width_of(f"{lines[-1]} {word}", size) > most:
            lines.append(word)
        else:
            lines[-1] += f" {word}"
    return lines
