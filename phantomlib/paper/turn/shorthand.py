"""What a pen allows and Python does not. We rewrite what has one reading, or else ask."""

import re
import warnings
from collections.abc import Callable
from keyword import kwlist
from typing import Any
from unicodedata import normalize

from phantomlib.errors import InputError
from phantomlib.paper.turn.formula import FAMILIAR
from phantomlib.plots.text import escape, markdown

_FUNCTION = r"(?:a|(?i:arc))?(?i:(?:sin|cos|tan|sec|csc|cot)h?|exp|log|ln|sqrt|abs|sign|floor)"
_PIECE = rf"{_FUNCTION}|(?i:pi)|theta"
# A word made of known pieces, perhaps after a usual constant: sinx, cos2x or kx, but not xx.
_GLUED = rf"(?!(\w)\1+$)([abckmnwω](?=[xtπθ]|pi))?({_FUNCTION}\d+(?=\D)|{_PIECE}|[πθxXte])+"
_NUMBER = r"(?<![\w.])(?>(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?j?)"
_WORD = rf"(?<![^\W\d])(?!(?:{'|'.join(kwlist)})\b)[^\W\d][\w.]*+"
_FACTOR = rf"{_NUMBER}|{_WORD}|\)"
# A factor that lacks a * after it, as in 2x or x(1 - x). We mark the place with ¤.
_GAP = rf"((?:{_FACTOR})(?= *{_WORD})|(?:{_NUMBER}|\)|(?<![^\W\d])(?:[a-zπθ]|pi))(?= *\()) *"
_GROUP = r"\((?:[^()]|\([^()]*\))*\)"
# A power or a divisor that may or may not reach across that mark: e^2¤x, 1/2¤x.
_OPEN_ENDED = rf"(\^|\*\*)[- ]*[\w.]+({_GROUP})?¤|/[- ]*([\w.^]|\*\*|{_GROUP})+¤|\be¤"
_SIGNS = str.maketrans(dict(zip("−–·⋅×÷√≤≥", [*"--***/", " sqrt ", "<=", ">="], strict=True)))
_REWRITES: dict[str, Any] = {
    "[⁰¹²³⁴-⁻ⁱⁿʰ-ʸˡ-ˣᴬ-ᵡᶻ]+": lambda up: f"^({normalize('NFKC', up[0]).translate(_SIGNS)})",
    r"\\(left|right)?|\$|#.*": " ",  # LaTeX, or a comment
    rf"(\^|{_FUNCTION})\{{([^{{}}]*)\}}": r"\1(\2)",  # e^{-x}
    r"^\w\((\w+)\) *:?=(?!=)": r"lambda \1:",  # f(t) =
    r"^\w *=(?!=)|\bnp\.(?=max\(|min\()": "",  # y =, and np.max(x, 0), whose 0 would be an axis
    r"((?<=[*/]) *|(?<![]\w)])(?=[^]]*\] *[*/]))\[([^][,]+[-+][^][,]+)\]": r"(\2)",  # x*[1 - x]
    r"\|([^|<>=]*[\w)]) *\|": r" abs(\1)",  # |x - 1|
    rf"([\w.]*{_GROUP}|[\w.]+)!(?![=!])": r"factorial(\1)",  # x!
    r"([xt)] *[-+] *0),(?=\d)": r"\1.",  # x + 0,5, since nobody adds 0
    rf"{_NUMBER}|[\w.]+": lambda word: _taken_apart(word[0]),
}
_COMMA, _POINT = r"(?<![\w.])(\d+),(\d+)(?![\d.])", r'If "\1,\2" is one number, write "\1.\2"'
_SYNTAX = "Use round brackets, in pairs, and the signs + - * / ^"
_ODD_WORD = rf"(?<![\w.])(?!(?:{'|'.join([*FAMILIAR, *kwlist])})\b)[^\W\d]\w++(?![(=])"
_DOUBTS = {  # what works as typed, but may have been meant otherwise
    _ODD_WORD: r'We take "\g<0>" for a variable. If it is not one, write as in x^2, 2*x or sin(x)',
    r"(?<![\w.])[EI]\b": "We take E for e = 2.718…, and I for √−1. For a variable, write x",
    r"\^(-?1|-\w)/": "We take the power before the division. Otherwise write as in x^(1/3)",
    rf"^(?=.*(?:, |\w\()).*?{_COMMA}": f"We take a comma to stand between two values. {_POINT}",
}


def understood(name: str, typed: str, reader: Callable[[str], Any], kind: str) -> Any:
    """What the reader makes of the text. If it fails, the refusal says what to type."""
    text = typed.translate(_SIGNS)
    for pattern, meaning in _REWRITES.items():
        while (rewritten := re.sub(pattern, meaning, text).strip()) != text:
            text = rewritten
    marked = re.sub(_GAP, r"\1¤", text)
    mend = marked.replace("¤", "*")
    for attempt in (mend, text) if "else" in text else (text, mend):  # a choice can hide x(1 - x)
        try:
            with warnings.catch_warnings(action="error", category=SyntaxWarning):  # as for 2(x)
                found = reader(attempt.replace("^", "**"))
            break
        except Exception as error:
            word = getattr(error, "name", None)
    else:
        if bare := re.search(rf"\b((?:\w+\.)?{_FUNCTION})(?: +\w| *[-*^[])", text):
            advice = f"Write as in {bare[1]}(2*x), or {bare[1]}(x)^2 for a power"
            advice += ". For an inverse, write as in arcsin(x)" if "-1" in text else ""
            raise InputError(f"{name} lacks brackets straight after {bare[1]}. {advice}")
        advice = comma.expand(_POINT) if (comma := re.search(_COMMA, text)) else _SYNTAX
        if word and word in text:
            advice = f'For "{word}", put a number, your variable, or a name from docs/functions.md'
        raise InputError(f"{name} must be {kind}, not {typed!r:.60}. {advice}")
    if attempt != text:
        left, right = re.findall(rf"({_FACTOR})¤(\w+|\()", marked)[0]
        advice = f'Did you mean "{attempt}"?'
        if re.search(_OPEN_ENDED, marked):
            advice = "It has two readings, so add brackets too, as in e^(2*x), (e^2)*x or 1/(2*x)"
        raise InputError(f'{name} lacks a * between "{left}" and "{right}". {advice}')
    for pattern, sentence in _DOUBTS.items():
        if doubt := re.search(pattern, text):
            markdown(f"**Take care:** {escape(doubt.expand(sentence))}.")
    return found


def _taken_apart(word: str) -> str:
    """Sinx, pix or kx would pass for a new variable."""
    pieces = re.findall(rf"{_PIECE}|\d+|\w", word) if re.fullmatch(_GLUED, word) else [word]
    return " ".join(piece.lower() if re.fullmatch(_PIECE, piece) else piece for piece in pieces)
