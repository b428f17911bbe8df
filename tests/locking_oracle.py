"""Locked states found the plain way, by following the flow from many starts, and small models to try it on."""

import numpy as np

import simplex_sym as ss


def random_model(seed):
    """A complex with long cycles, a dimension and frequencies. Two in three have weights."""
    rng = np.random.default_rng(seed)
    polygons = [(1 + rng.permutation(8)[: rng.integers(3, 8)]).tolist() for _ in range(rng.integers(1, 3))]
    X = (
        ss.CellComplex(polygons)
        if seed % 2
        else ss.SimplicialComplex(
            [p[k : k + 2] for p in polygons for k in range(len(p))]
            + [polygons[0][:3], [polygons[0][0], polygons[0][-1]]]
        )
    )
    if seed % 3:
        X = X.weighted({k: rng.choice([1, 1, 2], n).tolist() for k, n in enumerate(X.f_vector)})
    d = int(rng.choice([0, 0, 1, 2]))
    return X, d, (rng.normal(size=X.f_vector[d]) * rng.choice([0, 0.1, 0.4])).round(2).tolist()


def matrices(X, d):
    """The matrix A of the sines' arguments, the weights of its rows, and those of the phases."""
    below, own, above = (np.array(X.weights(k), float) for k in (d - 1, d, d + 1))
    down = np.array(X.boundary(d), float).reshape(len(below), len(own)) * own / below[:, None]
    up = np.array(X.boundary(d + 1), float).reshape(len(own), len(above)).T
    return np.vstack([down, up]), np.concatenate([below, above]), own


def wrapped(angles):
    return (angles + np.pi) % (2 * np.pi) - np.pi


def simulated_states(X, d, omega):
    """The distinct angles at which runs from random phases lock with every cosine positive."""
    A, c, w = matrices(X, d)
    L = A.T * c / w[:, None]
    pushing = L @ np.linalg.pinv(A @ L) @ A @ np.array(omega, float)
    theta, speed = np.random.default_rng(0).uniform(-30, 30, (300, len(w))), 0
    step = 1 / np.linalg.eigvals(L @ A).real.max()
    for _ in range(1500):  # Momentum gets there sooner, and has the same resting points.
        velocity = pushing - np.sin(theta @ A.T) @ L.T
        speed = 0.85 * speed + step * velocity
        theta += speed
    angles, found = wrapped(theta @ A.T), []
    for psi in angles[(abs(velocity).max(axis=1) < 1e-9) & (np.cos(angles).min(axis=1) > 1e-3)]:
        if not any(np.allclose(psi, other, atol=1e-5) for other in found):
            found.append(psi)
    return found


def continued_threshold(X, d, omega):
    """The K at which a cosine first reaches 0, as the state of winding zero is followed down from a strong coupling."""
    A, c, w = matrices(X, d)
    L = A.T * c / w[:, None]
    pushing, theta = L @ np.linalg.pinv(A @ L) @ A @ np.array(omega, float), np.zeros(len(w))
    load, step = 0, 0.1 / abs(pushing).max()
    while step > 1e-7 * load:
        trial = theta
        for _ in range(12):
            residual = (load + step) * pushing - L @ np.sin(A @ trial)
            trial = trial + np.linalg.lstsq(L * np.cos(A @ trial) @ A, residual, rcond=1e-10)[0]
        if abs(residual).max() < 1e-10 and abs(A @ trial).max() < np.pi / 2:
            load, theta = load + step, trial
        else:
            step /= 2
    return 1 / load
