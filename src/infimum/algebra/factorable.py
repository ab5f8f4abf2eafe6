"""A model taken apart into sums, products and functions of one variable.

Each such part becomes a node, which stands for a new variable. For example,

    minimise sin(x) + x y^2    becomes    w1 = sin x,  w2 = y^2,  w3 = x w2,  w4 = w1 + w3,

with w4 to be minimised. Each node depends on others in one simple way, so that it can be bounded
and relaxed on its own. A constraint confines a node to an interval.

A part that occurs twice gets one node, which makes relaxations tighter. To find more such parts,
linear combinations are collected into forms before they become nodes, and constant factors are
moved out of products. Coefficients are exact fractions, so that this changes no value. Where a
formula hides x log x, or may overflow inside, the identities of `rewriting` are applied.
"""

import math
from fractions import Fraction
from typing import NamedTuple

from infimum.algebra.expressions import PLAIN_ERROR, Expression, Variable, fold
from infimum.algebra.forms import CONSTANT, ONE, Form, bits, scaled
from infimum.algebra.functions import function_interval
from infimum.algebra.model import Model, uncrossed, whole_range
from infimum.algebra.registry import KINDS, OPERATORS, PRODUCT, SUM, VARIABLE
from infimum.algebra.rewriting import (
    rewritten_log,
    rewritten_power,
    rewritten_product,
    without_big_m,
)
from infimum.clock import watched
from infimum.rigorous.intervals import REALS, Interval, add, enclosed, multiply

# The functions that a product may turn out to be, or to contain.
POWER, LOG, X_LOG_X = KINDS["^"], KINDS["log"], KINDS["x log x"]
MAX_MERGED_EXPONENT = 1000  # so that sums of exponents stay exact
MAX_FACTOR_BITS = 200  # of a factor moved out of a product; repeated squaring would blow it up


class Node(NamedTuple):
    """One step of the computation. Its operands are the indices of earlier nodes."""

    kind: int  # VARIABLE, SUM, PRODUCT, or that of a function; see `infimum.algebra.registry`
    first: int = 0  # the operand of a function, a product's first, or a variable's own index
    second: int = 0  # of a product
    exponent: float = 0.0  # of a power
    terms: tuple[tuple[int, Fraction], ...] = ()  # of a sum: its form, sorted

    @property
    def operands(self) -> list[int]:
        """The nodes from which this one is computed."""
        if self.kind == SUM:
            return [key for key, _ in self.terms if key != CONSTANT]
        if self.kind == VARIABLE:
            return []
        return [self.first, self.second] if self.kind == PRODUCT else [self.first]


class Replacements(NamedTuple):
    """Forms that equal some variables at every feasible point, by the variables' indices."""

    forms: dict[int, Form]
    definitions: set[int]  # the numbers of the constraints that say so, which stay as they are


class Factorable:
    """The problem to minimise one node while others stay in their ranges.

    With `replacements`, their forms stand in for those variables.

    Attributes:
        size: The number of variables, which are the first nodes.
        nodes: All nodes, each after its operands.
        position: The index of each node.
        objective: The node to minimise. For a model that maximises, it is the negated objective.
        ranges: The interval of each variable and of each node that a constraint confines.
        constraints: The nodes, other than variables, that the model's constraints confine.
        bodies: The node of each of the model's constraints, in order.
        definitions: Those of the bodies that only define a replaced variable.
        has_merged: Whether like terms were collected in a constraint, which may so have cancelled.

    >>> model = Model()
    >>> x, y = model.variable("x", 0, 1), model.variable("y", 0, 1)
    >>> model.minimize(2 * x * y + y * (3 * x))
    >>> problem = Factorable(model)
    >>> problem.nodes[2] == Node(PRODUCT, 0, 1), problem.form_of(problem.objective)
    (True, {2: Fraction(5, 1)})
    """

    def __init__(self, model: Model, replacements: Replacements | None = None) -> None:
        self.size = len(model.variables)
        self.nodes = [Node(VARIABLE, index) for index in range(self.size)]
        self.position = {node: index for index, node in enumerate(self.nodes)}
        self.has_merged = False
        self.ranges = {v.index: (v.lower, v.upper) for v in model.variables}
        self._reach: list[Interval] = list(self.ranges.values())  # of nodes, by the bounds alone
        replacements = replacements or Replacements({}, set())
        self._replaced: dict[int, Form] = {}
        numbers = sorted(replacements.definitions)
        definitions = self.forms_of([model.constraints[number].body for number in numbers])
        self._replaced = replacements.forms
        [objective] = self.forms_of([model.objective])
        self.has_merged = False
        bodies = self.forms_of([constraint.body for constraint in model.constraints])
        for number, definition in zip(numbers, definitions, strict=True):
            bodies[number] = definition
        self.objective = self.node_of(scaled(objective, Fraction(model.sign)))
        self.bodies = [
            self._constrain(body, constraint.lower, constraint.upper)
            for body, constraint in watched(zip(bodies, model.constraints, strict=True))
        ]
        self.definitions = {self.bodies[number] for number in numbers}
        for variable in model.integers:  # a constraint such as n <= 2.5 has become a bound
            self.ranges[variable.index] = whole_range(*self.ranges[variable.index])
        self.constraints = [index for index in self.ranges if index >= self.size]

    def forms_of(self, expressions: list[Expression]) -> list[Form]:
        """The form of each expression. The nodes that it needs are added, if they are new."""
        return fold(expressions, self._form)

    def confine(self, form: Form, lower: float, upper: float) -> int:
        """Require lower <= form <= upper. Returns the form's node."""
        index = self.node_of(form)
        known = self.ranges.get(index, (-math.inf, math.inf))
        self.ranges[index] = uncrossed(max(known[0], lower), min(known[1], upper))
        return index

    def add(self, node: Node) -> int:
        """The index of a node, which is added if it is new."""
        if node not in self.position:
            self.position[node] = len(self.nodes)
            self.nodes.append(node)
        return self.position[node]

    def node_of(self, form: Form) -> int:
        """The index of a node that equals the form. A sum is added if there is none."""
        terms = tuple(sorted((key, factor) for key, factor in form.items() if factor))
        if len(terms) == 1:
            [(key, factor)] = terms
            if key != CONSTANT and factor == 1:
                return key
        return self.add(Node(SUM, terms=terms))

    def form_of(self, index: int) -> Form:
        """A node as a form: the terms of a sum, or else the node itself."""
        node = self.nodes[index]
        return dict(node.terms) if node.kind == SUM else {index: ONE}

    def is_positive(self, form: Form) -> bool:
        """Whether the form is linear in the variables, and positive within their bounds."""
        least = form.get(CONSTANT, Fraction(0))
        for key, factor in form.items():
            if key == CONSTANT or factor == 0:
                continue
            if key >= self.size:
                return False
            lower, upper = self.ranges[key]
            end = lower if factor > 0 else upper
            if math.isinf(end):
                return False
            least += factor * Fraction(end)
        return least > 0

    def least(self, form: Form) -> Fraction | float:
        """A lower bound on the form within the variables' bounds, regardless of constraints."""
        least = form.get(CONSTANT, Fraction(0))
        for key, factor in form.items():
            if key != CONSTANT and factor:
                end = self._reach_of(key)[0 if factor > 0 else 1]
                if math.isinf(end):
                    return -math.inf
                least += factor * Fraction(end)
        return least

    def function(self, name: str, argument: Form) -> Form:
        """The function of one variable that has this name, applied to a form."""
        if KINDS[name] == LOG and (rewritten := rewritten_log(self, argument)):
            return rewritten
        return {self.add(Node(KINDS[name], self.node_of(argument))): ONE}

    def product(self, left: Form, right: Form) -> Form:
        """The product of two forms."""
        for one, other in (left, right), (right, left):
            if one.keys() == {CONSTANT}:
                return scaled(other, one[CONSTANT])
        for one, other in (left, right), (right, left):
            if rewritten := rewritten_product(self, one, other):
                return rewritten
        left_factor, left_node = self._factored(left)
        right_factor, right_node = self._factored(right)
        return {self.add(self.product_node(left_node, right_node)): left_factor * right_factor}

    def power(self, base: Form, exponent: float) -> Form:
        """A form raised to a constant exponent."""
        if exponent == 0:
            return {CONSTANT: ONE}
        if exponent == 1:
            return base
        if exponent == -1 and base.keys() == {CONSTANT} and base[CONSTANT] != 0:
            return {CONSTANT: 1 / base[CONSTANT]}
        if rewritten := rewritten_power(self, base, exponent):
            return rewritten
        if exponent in (-1, 2):
            factor, node = self._factored(base)
            return {self.add(Node(POWER, node, exponent=exponent)): factor ** int(exponent)}
        return {self.add(Node(POWER, self.node_of(base), exponent=exponent)): ONE}

    def product_node(self, left: int, right: int) -> Node:
        """The product of two nodes, not yet added. Powers of one base merge, as does x log x."""
        left, right = sorted((left, right))
        if self.nodes[right] == Node(LOG, left):
            return Node(X_LOG_X, left)
        if left == right:
            return Node(POWER, left, exponent=2.0)
        left_base, left_exponent = self._as_power(left)
        right_base, right_exponent = self._as_power(right)
        if left_base == right_base:
            return Node(POWER, left_base, exponent=left_exponent + right_exponent)
        return Node(PRODUCT, left, right)

    def _constrain(self, body: Form, lower: float, upper: float) -> int:
        """`confine`, for a constraint of the model, whose side may be moved into its node."""
        sides = {float(side) for side in (lower, upper) if math.isfinite(side)}
        if len(sides) == 1 and (shifted := without_big_m(self, body, side := sides.pop())):
            return self.confine(shifted, lower - side, upper - side)
        return self.confine(body, lower, upper)

    def _form(self, part: Expression, operands: list[Form]) -> Form:
        """The form of one part of an expression, given those of its operands."""
        if isinstance(part, Variable):
            return dict(self._replaced.get(part.index, {part.index: ONE}))
        if part.is_number:
            self.has_merged |= part.error > PLAIN_ERROR * abs(part.number)
            return {CONSTANT: Fraction(part.number)}
        factor = OPERATORS[part.operator].factor
        if factor is None:
            return self.function(part.operator, *operands)
        count = sum(map(len, operands))
        form = factor(self, *operands)
        self.has_merged |= part.operator == "+" and len(form) < count
        return form

    def _reach_of(self, index: int) -> Interval:
        """An interval that holds a node. It is computed when it is first asked for."""
        reach = self._reach
        for node in self.nodes[len(reach) : index + 1]:
            if node.kind == SUM:
                found = (0.0, 0.0)
                for key, factor in node.terms:
                    term = (1.0, 1.0) if key == CONSTANT else reach[key]
                    found = add(found, multiply(enclosed(factor), term))
            elif node.kind == PRODUCT:
                found = multiply(reach[node.first], reach[node.second])
            else:
                found = function_interval(node.kind, node.exponent, reach[node.first])
            reach.append(found if found[0] <= found[1] else REALS)
        return reach[index]

    def _as_power(self, index: int) -> tuple[int, float]:
        """A base and a positive whole exponent. Merging other powers would change the domain."""
        node = self.nodes[index]
        is_whole_power = node.kind == POWER and node.exponent.is_integer()
        if is_whole_power and 1 < node.exponent < MAX_MERGED_EXPONENT:
            return node.first, node.exponent
        return index, 1.0

    def _factored(self, form: Form) -> tuple[Fraction, int]:
        """A factor and a node whose product is the form, such that 2x and 3x share their node."""
        factors = [factor for key, factor in form.items() if key != CONSTANT and factor]
        if len(factors) == 1 and bits(factors[0]) <= MAX_FACTOR_BITS:
            return factors[0], self.node_of(scaled(form, 1 / factors[0]))
        return ONE, self.node_of(form)
