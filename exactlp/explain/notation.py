"""Numbers, names and relations as people read them: in a terminal, or in LaTeX."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence

# In characters or items: what a person takes in at a glance. `exactlp show` has the rest.
LONGEST_LINE = 300
_MOST_ENTRIES = 20
_LONGEST_NUMBER = 60
_LONGEST_NAME = 80
_MOST_LISTED = 12
_LATEX_RELATIONS = {"<=": r"\le", ">=": r"\ge", "!=": r"\ne"}
# In math mode, for LaTeX and MathJax alike.
_LATEX_ESCAPES = {
    **{character: f"\\{character}" for character in "#$%&_{}"},
    **{character: f"{{{character}}}" for character in "*+-=,;:|/!?[]"},
    "\\": r"\backslash ",
    "^": r"\hat{}",
    "~": r"{\sim}",
    " ": r"\ ",
    "<": "{ < }",
    ">": "{ > }",
    "'": r"{}^\prime{}",
    **{
        letter: f"\\{word} "
        for letter, word in zip(
            "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ",
            """alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho
            sigma tau upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega
            """.split(),  # noqa: SIM905
        )
    },
}
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_INDEXED = re.compile(r"([^\W\d_])(?:_?([0-9]+)|\[([0-9,]+)\])?(?:\^([0-9]+))?")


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

    def negation(self, formula: str) -> str:
        return self.name(f"not({formula})")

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
        return "".join(_LATEX_ESCAPES.get(c) or _in_ascii(c) for c in text)

    def text(self, words: str) -> str:
        return rf"\mathrm{{{self.escaped(words)}}}"

    def name(self, name: str) -> str:
        """A letter with an index, or a product of those, is set as such."""
        factors = [_INDEXED.fullmatch(part) for part in name.translate(_SUBSCRIPTS).split("*")]
        if not all(factors):
            base, *power = re.split(r"(?<=\))\^([0-9]+)$", name)
            return rf"\mathit{{{self.escaped(base)}}}" + "".join(f"^{{{n}}}" for n in power[:1])
        return " ".join(
            self.escaped(letter).strip()
            + (f"_{{{index or indices}}}" if index or indices else "")
            + (f"^{{{power}}}" if power else "")
            for letter, index, indices, power in (match.groups() for match in factors if match)
        )

    def distinct(self, names: Sequence[str]) -> list[str]:
        """Those that would look alike, as `x1` and `x_1`, are set letter by letter."""
        counts = Counter(typeset := list(map(self.name, names)))
        return [own if counts[own] == 1 else self.text(n) for n, own in zip(names, typeset)]

    def integer(self, digits: str) -> str:
        return _shortened(digits).replace(" (", r"\text{ (").replace("digits)", "digits)}")

    def number(self, text: str) -> str:
        top, *bottom = map(self.integer, text.removeprefix("-").split("/"))
        return "-" * text.startswith("-") + (rf"\tfrac{{{top}}}{{{bottom[0]}}}" if bottom else top)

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


def _in_ascii(character: str) -> str:
    """With amsmath alone, LaTeX has no other letters."""
    is_plain = character.isascii() and character.isprintable() and character not in '"`'
    return character if is_plain else rf"\langle\mathrm{{{ord(character):X}}}\rangle "


def listed(items: Sequence[str]) -> str:
    if len(items) > _MOST_LISTED:
        return f"{', '.join(items[:_MOST_LISTED])}, ... ({len(items) - _MOST_LISTED:,} more)"
    return ", ".join(items) or "none"


def _shortened(integer: str) -> str:
    if len(integer) <= _LONGEST_NUMBER:
        return integer
    return f"{integer[:12]}...{integer[-12:]} ({len(integer.lstrip('-')):,} digits)"
