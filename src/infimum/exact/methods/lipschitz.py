"""The entries for the searches that take a Python function and its Lipschitz constant."""

from infimum.method import Method
from infimum.spatial.standalone.lipschitz import lipschitz_search
from infimum.spatial.standalone.lipschitz_simplices import simplicial_lipschitz_search

METHODS = [
    Method(
        name="lipschitz",
        family="search",
        section="4.2.2",
        reference="the Lipschitz condition",
        function=lipschitz_search,
        guarantee="optimum, given a Lipschitz constant",
        note="It bisects boxes. The method that the survey describes is `lipschitz-simplicial`.",
    ),
    Method(
        name="lipschitz-simplicial",
        family="search",
        section="4.2.2",
        reference="Paulavičius and Žilinskas (2014)",
        function=simplicial_lipschitz_search,
        guarantee="numerical optimum, given a Lipschitz constant",
        note="We could not open the book. Ours uses the Euclidean norm only.",
    ),
]
