"""The reasons that a step of a proof may give.

Each takes the current box and the step's argument, as it stands in the file. It returns what it
has found, or raises `Flaw`. It must not change the box.
"""

from collections.abc import Callable

from infimum.proofs.boxes import Box, Finding
from infimum.proofs.identities import Identity
from infimum.proofs.inequalities import rows
from infimum.proofs.quadratic.lagrangian import dual, semidefinite
from infimum.proofs.quadratic.over_box import best_places, concave
from infimum.proofs.quadratic.over_simplex import LeastSupport, semidefinite_on_simplex
from infimum.proofs.quadratic.ranges import linear_rows
from infimum.proofs.ranges import Range

REASONS: dict[str, Callable[[Box, object], Finding]] = {
    "rows": rows,
    "range": Range,
    "identity": Identity,
    # For quadratic models.
    "dual": dual,
    "semidefinite": semidefinite,
    "linear rows": linear_rows,
    "concave": concave,
    "best place": best_places,
    "least support": LeastSupport,
    "semidefinite on simplex": semidefinite_on_simplex,
}
