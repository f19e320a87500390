"""Simulated street networks, and slow sums over them."""

import numpy as np
from support import layer, line


def town(side, seed=1, block=100.0):
    """The corners and the pairs of them that streets join, in a crooked grid with a fifth of its streets missing."""
    stream = np.random.RandomState(seed)
    corners = block * (np.argwhere(np.ones((side, side))) + stream.uniform(-0.3, 0.3, (side * side, 2)))
    number = np.arange(side * side).reshape(side, side)
    pairs = np.r_[np.c_[number[1:].ravel(), number[:-1].ravel()], np.c_[number[:, 1:].ravel(), number[:, :-1].ravel()]]
    return corners, pairs[stream.rand(len(pairs)) < 0.8]


class Streets:
    """A place is a street's number and a distance along it."""

    def __init__(self, corners, pairs):
        self.corners, self.pairs = corners, pairs
        self.lengths = np.linalg.norm(corners[pairs[:, 1]] - corners[pairs[:, 0]], axis=1)
        self.degrees = np.bincount(pairs.ravel(), minlength=len(corners))

    def shapes(self):
        return [line(self.corners[pair]) for pair in self.pairs]

    def layer(self, **fields):
        return layer(self.shapes(), None, **fields)

    def junctions(self, traffic):
        """Their numbers among the corners, and the mean traffic of the streets at each."""
        found = np.flatnonzero(self.degrees > 2)
        return found, np.bincount(self.pairs.ravel(), np.repeat(traffic, 2))[found] / self.degrees[found]

    def scatter(self, count, stream, exposure=1):
        odds = self.lengths * exposure
        street = stream.choice(len(odds), count, p=odds / odds.sum())
        return street, stream.rand(count) * self.lengths[street]

    def points(self, street, along):
        start, end = (self.corners[self.pairs[street, side]] for side in (0, 1))
        return start + (end - start) * (along / self.lengths[street])[:, None]

    def distances(self, places, others):
        """Between each of the places and each of the others, by way of all shortest paths between corners."""
        apart = np.where(np.eye(len(self.corners)), 0, np.inf)
        apart[tuple(self.pairs.T)] = apart[tuple(self.pairs.T[::-1])] = self.lengths
        for via in range(len(apart)):
            apart = np.minimum(apart, apart[:, [via]] + apart[via])

        def ways(street, along):
            return [(self.pairs[street, 0], along), (self.pairs[street, 1], self.lengths[street] - along)]

        routes = [a[:, None] + apart[np.ix_(i, j)] + b for i, a in ways(*places) for j, b in ways(*others)]
        direct = np.where(places[0][:, None] == others[0], abs(places[1][:, None] - others[1]), np.inf)
        return np.min([direct, *routes], axis=0)

    def grains(self, per_street):
        """Evenly spread places, and the length that each stands for."""
        street = np.repeat(np.arange(len(self.pairs)), per_street)
        share = (np.tile(np.arange(per_street), len(self.pairs)) + 0.5) / per_street
        return (street, share * self.lengths[street]), self.lengths[street] / per_street
