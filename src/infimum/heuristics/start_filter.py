"""A support vector machine that tells promising starts from the others."""

import numpy as np
from sklearn.svm import SVC

from infimum.arrays import Bools, Floats


class StartFilter:
    """Gaussian-kernel SVM in which each class is weighted by the share of the other.

    A training set of one class gives a filter that accepts every start, or none.
    """

    def __init__(self, starts: Floats, good: Bools, gamma: float, penalty: float) -> None:
        self.gamma = gamma
        share = float(np.mean(good))
        if share in (0, 1):
            self._support, self._weights, self._bias = starts[:1], np.zeros(1), 2 * share - 1
            return
        # Kernel matrices by matrix products: far faster on long vectors than LIBSVM's own loop.
        machine = SVC(C=penalty, kernel="precomputed", class_weight={1: 1 - share, 0: share})
        machine.fit(self._kernel(starts, starts), good.astype(int))
        self._support, self._weights = starts[machine.support_], machine.dual_coef_[0]
        self._bias = float(machine.intercept_[0])

    def scores(self, starts: Floats) -> Floats:
        """The decision function: positive for a start worth a local search."""
        return self._kernel(starts, self._support) @ self._weights + self._bias

    def _kernel(self, left: Floats, right: Floats) -> Floats:
        lengths = [np.einsum("ij,ij->i", points, points) for points in (left, right)]
        return np.exp(-self.gamma * np.maximum(np.add.outer(*lengths) - 2 * (left @ right.T), 0))
