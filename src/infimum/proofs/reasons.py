"""The reasons that a step of a proof may give.

Each takes the current box and the step's argument, as it stands in the file. It returns what it
has found, or raises `Flaw`. It must not change the box.
"""

from collections.abc import Callable

from infimum.proofs.boxes import Box, Finding
from infimum.proofs.identities import Identity
from infimum.proofs.inequalities import rows
from infimum.proofs.ranges import Range

REASONS: dict[str, Callable[[Box, object], Finding]] = {
    "rows": rows,
    "range": Range,
    "identity": Identity,
}
