"""A shadow can be exponentially large. Past these sizes a route gives up."""

from exactlp.errors import Stalled

_MOST = {
    "rows": 5_000,  # the checker tests each against each
    "rows or vertices on the way": 20_000,
    "pairs in one elimination": 100_000,
    "simplices": 500_000,
    "dimensions for vertices": 300,
}


def check_size(count: int, what: str) -> None:
    if count > _MOST[what]:
        raise Stalled(f"the shadow needs over {_MOST[what]:,} {what}, which is the limit")
