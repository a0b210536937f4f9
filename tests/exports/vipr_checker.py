"""A checker for VIPR 1.0 files with all its rules: asm, lin, rnd, uns and sol."""

from collections import Counter

from exactlp.arithmetic.numbers import number_from_text, number_text

SENSES = {"G": 1, "E": 0, "L": -1}


class Rejected(Exception):
    pass


def require(condition, message):
    if not condition:
        raise Rejected(message)


class Tokens:
    def __init__(self, text):
        lines = text.split("\n")
        while lines[0].startswith("% "):
            del lines[0]
        self.words = iter(" ".join(lines).split())
        self.objective = None

    def word(self):
        return next(self.words)

    def expect(self, *words):
        for word in words:
            require(self.word() == word, f"expected {word}")

    def count(self, section=None):
        if section:
            self.expect(section)
        return int(self.word())

    def number(self):
        word = self.word()
        value = number_from_text(word)
        # The reference checker reads with GMP, which assumes lowest terms.
        require(number_text(value) == word, "not in lowest terms")
        return value

    def vector(self, size):
        first = self.word()
        if first == "OBJ":
            return self.objective
        vector = {self.count(): self.number() for _ in range(int(first))}
        require(len(vector) == int(first) and all(0 <= i < size for i in vector), "bad index")
        return {i: value for i, value in vector.items() if value}

    def constraint(self, size):
        return self.word(), (SENSES[self.word()], self.number(), self.vector(size))


def sign(value):
    return (value > 0) - (value < 0)


def dot(terms, point):
    return sum(a * point.get(j, 0) for j, a in terms.items())


def holds(constraint, point):
    sense, bound, terms = constraint
    return sign(dot(terms, point) - bound) in (0, sense)


def is_absurd(constraint):
    return not constraint[2] and not holds(constraint, {})


def dominates(strong, weak):
    same = strong[2] == weak[2] and strong[0] in (0, weak[0])
    return is_absurd(strong) or (same and sign(strong[1] - weak[1]) in (0, weak[0]))


def combination(constraints, factors):
    senses = {sign(factor) * constraints[i][0] for i, factor in factors.items()} - {0}
    require(len(senses) <= 1, "unsuitable combination")
    terms = Counter()
    for i, factor in factors.items():
        terms.update({j: factor * a for j, a in constraints[i][2].items()})
    bound = sum(factor * constraints[i][1] for i, factor in factors.items())
    return sum(senses), bound, {j: a for j, a in terms.items() if a}


def check(text):
    """Return "infeas" or the proved range, or raise Rejected."""
    tokens = Tokens(text)
    tokens.expect("VER", "1.0")
    variables = [tokens.word() for _ in range(tokens.count("VAR"))]
    n = len(variables)
    integers = {tokens.count() for _ in range(tokens.count("INT"))}
    tokens.expect("OBJ")
    direction = {"min": 1, "max": -1}[tokens.word()]
    tokens.objective = tokens.vector(n)
    m, bounds = tokens.count("CON"), tokens.count()
    require(m > 0, "the reference checker needs a constraint")
    labels, constraints = map(list, zip(*(tokens.constraint(n) for _ in range(m))))
    require(all(len(terms) == 1 for _, _, terms in constraints[:bounds]), "bounds come first")
    tokens.expect("RTP")
    claim = tokens.word()
    if claim == "range":
        claim = tokens.number(), tokens.number()
    points = {tokens.word(): tokens.vector(n) for _ in range(tokens.count("SOL"))}
    require(all(holds(c, p) for c in constraints for p in points.values()), "infeasible solution")
    require(all(p.get(j, 0) % 1 == 0 for j in integers for p in points.values()), "not whole")
    assumed = [set() for _ in constraints]

    def is_whole(terms):
        return all(j in integers and a % 1 == 0 for j, a in terms.items())

    for _ in range(tokens.count("DER")):
        label, derived = tokens.constraint(n)
        tokens.expect("{")
        if (rule := tokens.word()) in ("lin", "rnd"):
            sense, bound, terms = combination(constraints, used := tokens.vector(len(constraints)))
            if rule == "rnd":
                require(sense and is_whole(terms), f"{label} cannot be rounded")
                bound = -sense * (-sense * bound // 1)
            require(dominates((sense, bound, terms), derived), f"{label} is not derived")
            assumed.append(set().union(*(assumed[i] for i in used)))
        elif rule == "uns":
            one, first, other, second = (tokens.count() for _ in range(4))
            low, high = sorted((constraints[first], constraints[second]), key=lambda c: c[0])
            require((low[0], high[0], high[1] - low[1], low[1] % 1) == (-1, 1, 1, 0), "no split")
            require(low[2] == high[2] and is_whole(low[2]), "no whole form")
            require(all(dominates(constraints[i], derived) for i in (one, other)), "not joined")
            assumed.append(assumed[one] - {first} | assumed[other] - {second})
        elif rule == "sol":
            best = min(direction * dot(tokens.objective, point) for point in points.values())
            require(
                dominates((-direction, direction * best, tokens.objective), derived), "no cutoff"
            )
            assumed.append(set())
        else:
            require(rule == "asm", "unknown rule")
            assumed.append({len(constraints)})
        tokens.expect("}", "-1")
        labels.append(label)
        constraints.append(derived)
    require(not assumed[-1], "an assumption is left")
    require(next(tokens.words, None) is None, "text after the end")
    require(len(set(variables)) == n and len(set(labels)) == len(labels), "repeated name")
    if claim == "infeas":
        require(is_absurd(constraints[-1]), "no absurdity")
        return claim
    proved, reached = claim[::direction]
    require(dominates(constraints[-1], (direction, proved, tokens.objective)), "bound not proved")
    good = -direction, reached, tokens.objective
    require(any(holds(good, point) for point in points.values()), "bound not reached")
    return claim
