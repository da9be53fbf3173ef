import pytest

import atomopt


@pytest.fixture(autouse=True)
def nothing_is_printed(capfd):
    yield
    assert capfd.readouterr() == ("", "")


@pytest.fixture
def proven():
    """Holds a result against a known optimum, and its proof against its own text."""

    def expect(result, value, points=None):
        assert result.status == "optimal", result
        assert result.value == pytest.approx(value, rel=1e-9, abs=1e-300)
        assert points is None or result.points.tolist() == pytest.approx(points, rel=1e-9, abs=1e-300)
        checked = atomopt.check(result.problem, result.proof)
        assert checked.accepted and result.lower <= checked.lower <= checked.upper <= result.upper

    return expect
