"""Exact rational linear feasibility, with a checked certificate for every answer.

>>> import exactlp
>>> exactlp.max_support([[1, -1, 0], [0, 0, 5]]).kernel_support
[0, 1]
>>> exactlp.feasible(["low: x + y < 1", "x >= 1/3", "y >= 2/3"]).conflict
['low', 'c2', 'c3']

The public interface is the names in `__all__`, and the modules `pulp`, `pyomo` and `scipy`. Each is
loaded when first used.
"""

__version__ = "0.1.0"

TYPE_CHECKING = False  # as typing's, without the cost of importing it
if TYPE_CHECKING:
    from certificates import CertificateError
    from exactlp.errors import ExactLPError, InputError, InputWarning, LimitReached, SolverFault
    from exactlp.library.bulk import solve_many
    from exactlp.library.check_solution import CheckResult, check
    from exactlp.library.files import Problem, export, read, solve, verify
    from exactlp.library.hulls import hull
    from exactlp.library.linprog import LinprogResult, linprog
    from exactlp.library.masses import MassResult, mass_consistency
    from exactlp.library.matrices import max_support, positive_image, positive_kernel
    from exactlp.library.measures import Measures, measures
    from exactlp.library.oracle import interior_point
    from exactlp.library.results import LinearResult, MatrixResult, ProofResult, Result
    from exactlp.library.shadows import Membership, Shadow, ValueFunction
    from exactlp.library.solver import Solver
    from exactlp.library.studies import Repair, Sensitivity
    from exactlp.library.systems import feasible, maximize, minimize, prove

__all__ = [
    "CertificateError",
    "CheckResult",
    "ExactLPError",
    "InputError",
    "InputWarning",
    "LimitReached",
    "LinearResult",
    "LinprogResult",
    "MassResult",
    "MatrixResult",
    "Measures",
    "Membership",
    "Problem",
    "ProofResult",
    "Repair",
    "Result",
    "Sensitivity",
    "Shadow",
    "Solver",
    "SolverFault",
    "ValueFunction",
    "check",
    "export",
    "feasible",
    "hull",
    "interior_point",
    "linprog",
    "mass_consistency",
    "max_support",
    "maximize",
    "measures",
    "minimize",
    "positive_image",
    "positive_kernel",
    "prove",
    "read",
    "solve",
    "solve_many",
    "verify",
]

_HOMES = {
    "certificates": "CertificateError",
    "exactlp.errors": "ExactLPError InputError InputWarning LimitReached SolverFault",
    "exactlp.library.bulk": "solve_many",
    "exactlp.library.files": "Problem export read solve verify",
    "exactlp.library.check_solution": "CheckResult check",
    "exactlp.library.masses": "MassResult mass_consistency",
    "exactlp.library.linprog": "LinprogResult linprog",
    "exactlp.library.matrices": "max_support positive_image positive_kernel",
    "exactlp.library.measures": "Measures measures",
    "exactlp.library.oracle": "interior_point",
    "exactlp.library.results": "LinearResult MatrixResult ProofResult Result",
    "exactlp.library.hulls": "hull",
    "exactlp.library.shadows": "Membership Shadow ValueFunction",
    "exactlp.library.solver": "Solver",
    "exactlp.library.studies": "Repair Sensitivity",
    "exactlp.library.systems": "feasible maximize minimize prove",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        from importlib import import_module

        if name in ("pulp", "pyomo", "scipy"):
            return import_module(f"exactlp.{name}")
        for module, names in _HOMES.items():
            if name in names.split():
                globals()[name] = getattr(import_module(module), name)
                return globals()[name]
        raise AttributeError(f"module 'exactlp' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
