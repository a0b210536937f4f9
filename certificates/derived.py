"""Claims about a changed problem. The checker makes the change, and checks an ordinary claim."""

from collections.abc import Callable

from .changes import CHANGES, Changed, Json, changed_problem, number, only
from .errors import CertificateError, within
from .formulas import Formulas
from .linear import shortened, some
from .shapes import check_list, choice, expect, mapping, names, record, records
from .system import System, are_citations

Check = Callable[[Json], str]

# For each claim, the key of its change and the ordinary claim.
CLAIMS = {
    "value-function": ("varied", "projection"),
    "contained": ("at", "feasible"),
    "not-contained": ("at", "infeasible"),
    "repair": ("elastic", "optimal"),
    "no-repair": ("elastic", "infeasible"),
}
OTHERS = {"held": ("optimal", "unbounded", "ranges", "pinned"), "members": ("infeasible",)}
ENVELOPE = {"format": "exactlp-certificate", "version": 1}


def is_derived(top: Json) -> bool:
    return not top.keys().isdisjoint(CHANGES) or "later_objectives" in top["problem"]


def check_derived(top: Json, check: Check) -> str:
    claim, system = expect(top.get("claim"), str, "claim"), read(problem := top["problem"])
    key, plain = CLAIMS.get(claim, ("", claim))
    changes = [name for name in CHANGES if name in top]
    if (
        changes != [key]
        if key
        else len(changes) > 1 or any(claim not in OTHERS.get(k, ()) for k in changes)
    ):
        raise CertificateError("the change does not fit the claim")
    if "later_objectives" in problem and claim in ("sensitivity", "value-function", "bound"):
        raise CertificateError("the claim is for one objective, and the problem has several")
    words = [WORDS[name](system, top, check) for name in changes]
    if claim in ("optimal", "unbounded") and len(top.get("held", ())) != len(
        problem.get("later_objectives", ())
    ):
        raise CertificateError("each objective but the last must be held")
    changed, unused = changed_problem(top), [*changes, *["points"] * ("members" in top)]
    if key == "varied":
        check_list(top.get("kept"), "kept", [v["name"] for v in changed["variables"][-2:]])
    rest = {k: top[k] for k in top if k not in unused} | {"claim": plain, "problem": changed}
    first, *lines = check(rest).split("\n")
    if claim == "repair":
        first = first.replace("The minimum", "The least total change").replace(
            "The infimum", "The infimum of the total change"
        )
    elif claim == "no-repair":
        first = "No change of the sides listed makes the system feasible."
    elif key == "at":
        first = f"{'Some' if plain == 'feasible' else 'No'} feasible point has the values given."
    elif "members" in top:
        first = "The system is infeasible, and the conflict is irreducible."
    elif "held" in top:
        first = f"With {' and '.join(words)}: {first[0].lower()}{first[1:]}"
    lines[0] = f"As changed: {lines[0][0].lower()}{lines[0][1:]}" if changes else lines[0]
    return "\n".join([first, *lines, *(words if key else ())])


def read(problem: Json) -> System:
    """Check the shape of the problem as it is given."""
    has_formulas = "definitions" in problem
    required = ("kind", "variables", "constraints", *["definitions", "formulas"] * has_formulas)
    optional = ("objective", "later_objectives", "goal", "relaxed", "atoms", "integers")
    record(problem, "problem", required, *optional)
    system = Formulas(problem) if has_formulas else System(problem)
    system.check_declared(dict.fromkeys(names(problem.get("atoms", []), "atoms")), "atoms")
    rows = records(problem.get("formulas", []), "formulas", ("name", "holds"))
    names([row["name"] for row in problem["constraints"] + rows], "the constraints and formulas")
    if isinstance(system, Formulas):
        for row in rows:
            system.formula(row["holds"])
    for f in expect(problem.get("later_objectives", []), list, "later_objectives"):
        if "objective" not in problem:
            raise CertificateError("later_objectives needs a first one")
        system.read_question({"objective": f})
    return system


def check_cited(system: System, items: object, what: str) -> None:
    cited = expect(items, list, what)
    if not are_citations(cited) or not all(tuple(item[:3]) in system.by_key for item in cited):
        raise CertificateError(f"{what} names no condition")
    if len({tuple(item[:3]) for item in cited}) < len(cited):
        raise CertificateError(f"{what} repeats a condition")
    for kind, _, _, weight in cited:
        choice(kind, "a kind", ("constraint", "bound"))
        if system.numbers[weight][0] <= 0:
            raise CertificateError(f"a weight in {what} is not positive")


def varied(system: System, top: Json, check: Check) -> str:
    check_cited(system, [[*expect(top["varied"], list, "varied"), "1"]], "varied")
    if system.objective is None:
        raise CertificateError("the problem has no objective")
    kind, name, relation = top["varied"]
    c = system.by_key[kind, name, relation]
    best = "infimum" if system.objective.sense == "minimize" else "supremum"
    return f"Its boundary is the {best}, as a function of the right side of {c}."


def at(system: System, top: Json, check: Check) -> str:
    system.read_terms(top["at"], "at")
    free = {v["name"] for v in top["problem"]["variables"] if not v["sides"]}
    if not top["at"].keys() <= free:
        raise CertificateError("at names something other than a free variable")
    return f"Values: {some([f'{name} = {shortened(x)}' for name, x in top['at'].items()])}."


def elastic(system: System, top: Json, check: Check) -> str:
    check_cited(system, top["elastic"], "elastic")
    bounds = sum(kind == "bound" for kind, *_ in top["elastic"])
    weighted = " Their changes are weighted." * any(item[3] != "1" for item in top["elastic"])
    rows = len(top["elastic"]) - bounds
    return f"Sides that may change: {rows} of constraints, and {bounds} bounds.{weighted}"


def held(system: System, top: Json, check: Check) -> str:
    problem, words = Changed(top["problem"]), []
    for k, stage in enumerate(expect(top["held"], list, "held")):
        try:
            proof = {key: value for key, value in mapping(stage, "it").items() if key != "fraction"}
            if not proof.keys() <= {"objective", "attained", "point", "multipliers", "cases"}:
                raise CertificateError("it has an unexpected key")
            if (
                stage.get("attained") is not True
                or not 0 <= (fraction := number(stage.get("fraction"))) <= 1
            ):
                raise CertificateError(
                    "the optimum is not attained, or the fraction is not in [0, 1]"
                )
            current = {key: v for key, v in problem.json.items() if key != "later_objectives"}
            check(proof | ENVELOPE | {"claim": "optimal", "problem": current})
        except CertificateError as error:
            raise within(f"held[{k}]", error) from None
        which = f"objective {k + 1}" if "later_objectives" in top["problem"] else "the objective"
        near = "at" if fraction == 1 else f"to {shortened(stage['fraction'])} of"
        best = "minimum" if current["objective"]["sense"] == "minimize" else "maximum"
        words.append(f"{which} held {near} its {best} {shortened(stage['objective'])}")
        problem.hold(stage)
    if not words:
        raise CertificateError("held is empty")
    return " and ".join(words)


def members(system: System, top: Json, check: Check) -> str:
    """Check that the others have a point, whichever member is left out."""
    listed, points = (
        expect(top["members"], list, "members"),
        expect(top.get("points"), list, "points"),
    )
    if not isinstance(system, Formulas) or len(points) != len(listed):
        raise CertificateError("members needs definitions, and a point for each")
    for k, member in enumerate(listed):
        for part in expect(member, list, f"members[{k}]"):
            expect(part, str, f"a part of members[{k}]")
    problem = {key: v for key, v in top["problem"].items() if key != "later_objectives"}
    for k, point in enumerate(points):
        others = only(problem, listed[:k] + listed[k + 1 :])
        try:
            check(ENVELOPE | {"claim": "feasible", "problem": others, "point": point})
        except CertificateError as error:
            raise within(f"points[{k}]", error) from None
    return ""


WORDS = {"at": at, "varied": varied, "elastic": elastic, "held": held, "members": members}
