import numpy as np
import pytest

import simplex_sym as ss

catalog, models = ss.catalog, ss.models


def test_each_term_is_scaled_by_the_order_parameter_of_the_other():
    X = catalog.diamond().weighted({0: [1, 2, 3, 4], 1: [2, 1, 1, 3, 1], 2: [1, 5]})
    theta, omega = np.random.default_rng(0).normal(size=(2, 5))
    G = models.explosive_kuramoto(X, frequencies=omega, coupling=2, up=[3, 4])
    R = models.order_parameters(ss.simulate(G, theta, [0, 0.1]))
    plain = models.kuramoto(X, 1, frequencies=omega, down=2 * R.up[0], up=np.array([3, 4]) * R.down[0])
    assert np.allclose(ss.lambdify_field(G)(0, theta), ss.lambdify_field(plain)(0, theta))


def test_on_a_random_complex_order_jumps_where_that_of_the_plain_model_grows_slowly():
    rng = np.random.default_rng(1)
    X = ss.SimplicialComplex(rng.choice(300, 3, replace=False).tolist() for _ in range(500))
    omega, start = rng.normal(size=X.f_vector[1]), rng.uniform(0, 2 * np.pi, X.f_vector[1])

    def order(model, K):
        G = model(X, 1, frequencies=omega, coupling=K)
        R = models.order_parameters(ss.simulate(G, start, [0, 30, 35, 40], method="RK45", rtol=1e-4, atol=1e-2))
        return np.array([R.down[1:].mean(), R.up[1:].mean()])

    before, after = (order(models.explosive_kuramoto, K) for K in (0.65, 0.85))
    assert (before < 0.2).all()
    assert (after > 0.5).all()
    before, after = (order(models.kuramoto, K) for K in (0.65, 0.85))
    assert (before > 0.5).all()
    assert (after - before < 0.15).all()


def test_the_model_feels_the_orientation_of_a_triangle():
    X, theta = ss.SimplicialComplex([[1, 2, 3], [1, 3, 4]]), [1, 0, 0, 0, 1]
    turned = ss.SimplicialComplex(X.facets, basis={2: [(2, 1, 3), (1, 3, 4)]})
    assert not np.allclose(*(ss.lambdify_field(models.explosive_kuramoto(Y))(0, theta) for Y in (X, turned)))


@pytest.mark.parametrize(("d", "side"), [(0, "below"), (2, "above")])
def test_a_dimension_with_one_term_only_is_refused(d, side):
    with pytest.raises(ss.ComplexError, match=f"has none {side}"):
        models.explosive_kuramoto(catalog.diamond(), d)
