import signal

import numpy as np
import pytest

import minsum

# A shell starts background jobs with Ctrl-C ignored, and the tests of it would then never end.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(params=["radii", "diameters"])
def solve(request):
    return getattr(minsum, request.param)


@pytest.fixture
def blobs():
    """Three groups far apart, of 30, 20 and 10 points with whole coordinates."""
    middles = np.repeat([[10, 10], [100, 10], [10, 100]], [30, 20, 10], axis=0)
    return (middles + np.random.default_rng(1).integers(0, 9, (60, 2))).astype(float)


@pytest.fixture
def hard():
    """Points on which 60 clusters with a power of 2 are not proven while anybody waits."""
    return np.random.default_rng(2).random((5000, 3))
