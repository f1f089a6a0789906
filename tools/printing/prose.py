"""From the Markdown of the pages to Typst: headings, paragraphs, boxes and cross-references."""

import re
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

from phantomlib.paper.anchors import slug
from phantomlib.paper.checks import fault_in
from printing import formulas, pandoc, tables
from printing.index import Index
from printing.pages import Page
from printing.pandoc import Fault, Node, call, enclose, plain, raw, string, text_of, words

MENTION = re.compile(r"\((\w+\.\d+)\)")
UNCONVERTED = re.compile(r"\$|\\[a-zA-Z]|\*\*|\| *:?--")
TIED = re.compile(r"(\b(?:chapter|section|table|theorem|lemma|exercise)s?(?= \d)|(?= [∎■])) ", re.I)
SWATCH = re.compile(r'<span class="swatch (\w+)">')
TAGS = {"<br>": "#linebreak();", "<b>": "#strong[", "</b>": "];"}
UNSEEN = ("<mark>", "</mark>", "</span>", "<!--")  # a mark tints its whole cell, in `tables`
LINE = 90  # letters, about
EDGE: Node = {"t": "Edge"}  # before the first block, and after the last


@dataclass
class Setter:
    """Sets one page."""

    page: Page
    printed: set[Path]
    equations: list[str]
    index: Index
    table_count: int = 0

    def text(self, text: str) -> list[Node]:
        if UNCONVERTED.search(text):
            raise Fault(f"this was not understood as Markdown or as a formula: {text}")
        edits = [(end, end, mark) for end, mark in self.index.marks(self.page.number, text)]
        for mention in MENTION.finditer(text):
            if mention[1] in self.equations:
                link = f"#link({formulas.label(mention[1])})[{mention[0]}];"
                edits.append((*mention.span(), link))
        text = TIED.sub("\\1\N{NO-BREAK SPACE}", text)
        out, done = [], 0
        for start, end, typst in sorted(edits):
            out += [words(text[done:start]), raw(typst)]
            done = end
        return [*out, words(text[done:])]

    def link(self, inlines: list[Node], address: str) -> list[Node]:
        if re.match(r"\w+:", address):
            return call(f"link({string(address)})", inlines)
        if address.startswith("#ref-"):
            return call(f"link(<{address[1:]}>)", inlines)
        if address.startswith("#check-"):
            return call(f"turn-to(<{address[1:]}>)", inlines)
        name, _, section = address.partition("#")
        path = (self.page.path.parent / name).resolve() if name else self.page.path
        if not path.exists():
            raise Fault(f"the link to {address} leads nowhere")
        if path not in self.printed:
            return inlines
        target = f"<{path.stem}{section and ':'}{slug(section)}>"
        # On paper, a link helps only if it says where to turn.
        says_where = re.search(r"\d", text_of(inlines)) and not section
        return call(f"{'link' if says_where else 'turn-to'}({target})", inlines)

    def html(self, tag: str) -> list[Node]:
        if swatch := SWATCH.fullmatch(tag):
            return [raw(f"#swatch({string(swatch[1])});")]
        if tag in TAGS:
            return [raw(TAGS[tag])]
        if tag.startswith(UNSEEN):
            return []
        raise Fault(f"this HTML cannot be printed: {tag}")

    def inline(self, node: Node) -> list[Node]:
        match node["t"], node.get("c"):
            case "Emph" | "Strong", list(inner):
                return [node | {"c": self.inlines(inner)}]
            case "Quoted", [kind, inner]:
                return [node | {"c": [kind, self.inlines(inner)]}]
            case "Link", [_, inner, [address, _]]:
                return self.link(self.inlines(inner), address)
            case "RawInline", ["html", tag]:
                return self.html(tag)
            case "Display", str(typst):
                return [raw(typst)]
            case "RawInline" | "Code" | "LineBreak", _:
                return [node]
        raise Fault(f"Markdown of the kind {node['t']} cannot be printed")

    def inlines(self, nodes: list[Node]) -> list[Node]:
        out = []
        for is_text, run in groupby(nodes, lambda node: node["t"] in ("Str", "Space", "SoftBreak")):
            if is_text:
                out += self.text(text_of(list(run)))
            else:
                out += [piece for node in run for piece in self.inline(node)]
        return out

    def heading(self, level: int, inlines: list[Node]) -> list[Node]:
        stem, kind = self.page.path.stem, string(self.page.kind)
        # The index marks stand apart, because the contents and the running heads copy a heading.
        marks = [raw(mark) for _, mark in self.index.marks(self.page.number, text_of(inlines))]
        if level > 1:
            opening = f"section({kind}, {level - 1}, <{stem}:{slug(text_of(inlines))}>)"
        elif self.page.kind == "chapter":
            opening = f"chapter({self.page.number}, <{stem}>)"
            inlines = inlines[2:] if text_of(inlines[:1]) == f"{self.page.number}." else inlines
        else:
            opening = f"unnumbered({kind}, <{stem}>)"
        return [plain([*call(opening, self.inlines(inlines))[:-1], raw("]["), *marks, raw("]")])]

    def block(self, node: Node) -> list[Node]:
        match node["t"], node.get("c"):
            case "Header", [level, _, inlines]:
                return self.heading(level, inlines)
            case "Para" | "Plain", list(inlines):
                return [node | {"c": self.inlines(inlines)}]
            case "BlockQuote", list(blocks):
                fault = fault_in(text_of(pandoc.find(blocks, "Strong")[:1]))
                return enclose(f"check({string(fault)})", self.blocks(blocks))
            case "BulletList", list(items):
                return [node | {"c": [self.blocks(item) for item in items]}]
            case "OrderedList", [style, items]:
                return [node | {"c": [style, [self.blocks(item) for item in items]]}]
            case "Table", _:
                self.table_count += 1
                name = f"{self.page.path.stem}-table-{self.table_count}"
                return [tables.table(node, name, self.inlines)]
            case "CodeBlock", [[_, languages, _], text]:
                return [plain([raw(f"#{'code' if languages else 'printout'}({string(text)})")])]
            case "RawBlock", ["html", tag]:
                return [plain(self.html(tag))]
            case "RawBlock", [_, typst]:
                return [plain([raw(typst.strip())])]
        raise Fault(f"Markdown of the kind {node['t']} cannot be printed")

    def blocks(self, nodes: list[Node]) -> list[Node]:
        seen = [EDGE, *(node for node in nodes if not _is_comment(node)), EDGE]
        out: list[Node] = []
        lead: list[Node] = []  # what must stay on the page of the next block
        for before, node, after in zip(seen, seen[1:], seen[2:], strict=False):
            done = self.block(node)
            if node["t"] == "Header":
                # A title may start a page, and so cannot be measured with what follows it.
                (lead if node["c"][0] > 1 else out).extend(done)
            elif _leads(before, node, after):
                lead += enclose("lead-in", done)
            elif _is_movable(node):
                # It stays with its heading, which would otherwise head nothing.
                pinned = str(before["t"] == "Header").lower()
                placed = plain([raw("#movable(.."), *done[0]["c"], raw(f", pinned: {pinned})[")])
                out += [placed, *lead, plain([raw("]")])]
                lead = []
            else:
                set_work = node["t"] == "OrderedList" and _is_only(after, "Link")
                out += lead + (enclose("exercises", done) if set_work else done)
                lead = []
        return out + lead


def _is_comment(node: Node) -> bool:
    return node["t"] == "RawBlock" and bool(re.fullmatch(r"<!--.*-->\s*", node["c"][1], re.S))


def _is_movable(node: Node) -> bool:
    return node["t"] == "Table" or _is_call(node, "picture(")


def _is_call(node: Node, opening: str) -> bool:
    return node["t"] == "RawBlock" and bool(node["c"][1].startswith(opening))


def _is_only(paragraph: Node, kind: str) -> bool:
    return paragraph["t"] == "Para" and [node["t"] for node in paragraph["c"]] == [kind]


def _leads(before: Node, node: Node, after: Node) -> bool:
    """Whether this is a paragraph or a listing that must stay on the page of what follows it."""
    if _is_call(node, "#code("):
        return _is_call(after, "#printout(")
    if node["t"] != "Para" or after is EDGE:
        return False
    if _is_only(node, "Display"):
        return _is_only(after, "Display")
    text = text_of(node)
    if before["t"] == "Header" and len(text) <= LINE:
        return True
    introduces = text.endswith(":") or _is_only(after, "Display") or after["t"] == "Table"
    return introduces and len(text) <= 3 * LINE


def typst(pages: list[Page], index: Index) -> list[str]:
    """The Typst of each page."""
    equations = [number for page in pages for number in formulas.TAG.findall(page.markdown)]
    if twice := {number for number in equations if equations.count(number) > 1}:
        raise Fault(f"two equations have the number {', '.join(sorted(twice))}")
    printed, out = {page.path for page in pages}, []
    for page in pages:
        try:
            blocks = pandoc.read(page.markdown)
            formulas.translate(blocks)
            body = pandoc.write(Setter(page, printed, equations, index).blocks(blocks))
        except Fault as fault:
            raise Fault(f"{page.path.name}: {fault}") from None
        if page.kind in ("companion", "glossary"):
            body = f"#look-up[\n{body}\n]"
        out.append(f"#part[{page.part}]\n\n{body}" if page.part else body)
    return out
