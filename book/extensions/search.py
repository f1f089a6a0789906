"""Let the search find numbers, which Sphinx would split at the point and then drop.

A number is indexed and sought as a term such as "#7.053#". The marks get it past Sphinx's filter,
and keep it from matching part of a longer number. 0.46 is the same term as .46, and 8,7 as 8.7.
"""

import json
import re

from sphinx.application import Sphinx
from sphinx.search.en import SearchEnglish

WITH_A_COMMA = r"(?<![(\[{,])\d+,\d+(?![,.]?\d)"  # but not the pair (0,1), or the list 1,2,3
NUMBER = rf"(?<!\w)(?<!\.)(?:{WITH_A_COMMA}|\d*\.\d+|\d+(?!\w))"
WORD = rf"({NUMBER})|\w+"

# The same in the browser, for the query and for book.js. There \w would know only ASCII.
IN_THE_BROWSER = r"""
const wordsOf = (text) =>
  [...text.matchAll(new RegExp(WORD, "gu"))].map(({ 0: word, 1: number, index }) => ({
    term: number ? `#${number.replace(",", ".").replace(/^0\./, ".")}#` : word,
    isNumber: Boolean(number),
    start: index,
    end: index + word.length,
  }));
var splitQuery = (query) => wordsOf(query).map((word) => word.term);
""".replace("WORD", json.dumps(WORD.replace(r"\w", r"[\p{L}\p{N}_]")))


def term(number: str) -> str:
    return "#" + re.sub(r"^0\.", ".", number.replace(",", ".")) + "#"


class WithNumbers(SearchEnglish):
    js_splitter_code = IN_THE_BROWSER

    def split(self, input: str) -> list[str]:
        return [term(word[1]) if word[1] else word[0] for word in re.finditer(WORD, input)]


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_search_language(WithNumbers)
    return {"parallel_read_safe": True}
