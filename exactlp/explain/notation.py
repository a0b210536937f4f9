"""Numbers, names and relations as people read them: in a terminal, or in LaTeX."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence

# In characters or items: what a person takes in at a glance. `exactlp show` has the rest.
LONGEST_LINE = 300
_MOST_ENTRIES = 20
_LONGEST_NUMBER = 60
_LONGEST_NAME = 80
_MOST_LISTED = 12
_LATEX_RELATIONS = {"<=": r"\le", ">=": r"\ge"}
_LATEX_ESCAPES = {
    **{character: f"\\{character}" for character in "#$%&_{}"},
    "\\": r"\backslash ",
    "^": r"\hat{}",
    "~": r"\sim ",
    " ": r"\ ",
    "<": r"\lt ",
    ">": r"\gt ",
}


def printable(text: str) -> str:
    """Text from a file, with anything that a terminal would obey spelled out."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


class Plain:
    def name(self, name: str) -> str:
        return printable(name if len(name) <= _LONGEST_NAME else f"{name[:_LONGEST_NAME]}...")

    def number(self, text: str) -> str:
        return "/".join(map(_shortened, text.split("/")))

    def relation(self, relation: str) -> str:
        return relation

    def words(self, text: str) -> str:
        return text

    def terms(self, terms: Mapping[str, str]) -> str:
        parts = []
        for name, coefficient in terms.items():
            size = coefficient.removeprefix("-")
            factor = "" if size == "1" else f"{self.number(size)} "
            parts += ["+" if size == coefficient else "-", factor + self.name(name)]
        if not parts:
            return "0"
        return " ".join(parts[1:]) if parts[0] == "+" else "-" + " ".join(parts[1:])

    def condition(self, terms: Mapping[str, str], relation: str, value: str) -> str:
        return f"{self.terms(terms)} {self.relation(relation)} {self.number(value)}"

    def assignments(self, point: Mapping[str, str]) -> str:
        return listed([f"{self.name(name)} = {self.number(v)}" for name, v in point.items()])

    def names(self, names: Iterable[str]) -> str:
        return listed(list(map(self.name, names)))

    def titled(self, title: str, text: str) -> str:
        return f"{title}: {text}"

    def counted(self, title: str, names: Sequence[str]) -> str:
        return self.titled(f"{title} ({len(names)})", self.names(names))

    def fits(self, numbers: Collection[str]) -> bool:
        """Whether a vector is short enough to show."""
        return len(numbers) <= _MOST_ENTRIES and sum(map(len, numbers)) <= LONGEST_LINE

    def vector(self, numbers: Sequence[str]) -> str:
        return ", ".join(numbers) if self.fits(numbers) else ""


class Latex(Plain):
    def escaped(self, text: str) -> str:
        return "".join(_LATEX_ESCAPES.get(c, c) for c in text)

    def name(self, name: str) -> str:
        escaped = self.escaped(super().name(name))
        return escaped if len(name) == 1 and name.isalpha() else rf"\mathit{{{escaped}}}"

    def number(self, text: str) -> str:
        top, _, bottom = super().number(text).partition("/")
        sign = "-" if top.startswith("-") else ""
        return rf"{sign}\tfrac{{{top.removeprefix('-')}}}{{{bottom}}}" if bottom else top

    def relation(self, relation: str) -> str:
        return _LATEX_RELATIONS.get(relation, relation)

    def words(self, text: str) -> str:
        return rf"\text{{ {text} }}"

    def titled(self, title: str, text: str) -> str:
        return rf"\text{{{title}: }} {text}"

    def fits(self, numbers: Collection[str]) -> bool:
        return True

    def vector(self, numbers: Sequence[str]) -> str:
        return listed(list(map(self.number, numbers))) if numbers else ""


def listed(items: Sequence[str]) -> str:
    if len(items) > _MOST_LISTED:
        return f"{', '.join(items[:_MOST_LISTED])}, ... ({len(items) - _MOST_LISTED:,} more)"
    return ", ".join(items) or "none"


def _shortened(integer: str) -> str:
    if len(integer) <= _LONGEST_NUMBER:
        return integer
    return f"{integer[:12]}...{integer[-12:]} ({len(integer.lstrip('-')):,} digits)"
