"""A file, a frame and a second source mean the same thing."""

import contextlib
import itertools
import json
import subprocess
import sysconfig
import warnings
from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from scipy.spatial.distance import cdist
from sklearn.metrics.pairwise import haversine_distances

import minsum

COMMAND = Path(sysconfig.get_path("scripts")) / "minsum"
FRAMES = [pd.DataFrame, pl.DataFrame, pa.table]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@contextlib.contextmanager
def noting():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        yield caught


def saved(table, name):
    pd.DataFrame(table).to_csv(name, index=False)
    return name


def shuffled(table, random):
    return {name: table[name] for name in map(str, random.permutation(list(table)))}


def any_table(random):
    """Columns by their headings, and the metric to give."""
    n = int(random.integers(5, 9))

    def reals(scale=60):
        return random.uniform(0, scale, n).round(3).tolist()

    names = [f"p{row}" for row in range(n)]
    a, b = zip(*itertools.permutations("abcd", 2), strict=True)
    table, metric = [
        ({"x": reals(), "y": reals()}, None),
        ({"Northing": reals(), "Easting": reals()}, "manhattan"),
        ({"lon": reals(), "lat": reals()}, "haversine"),
        ({"town": names, "lon": reals(), "lat": reals()}, None),
        ({"u": reals(), "v": reals(), "w": reals(9000)}, None),
        ({"geom": [f"POINT ({x} {y})" for x, y in zip(reals(), reals(), strict=True)]}, None),
        ({"embedding": [str([x, x / 2, 1.5]) for x in reals()], "word": names}, "cosine"),
        (
            {
                "from": list(a),
                "to": list(b),
                "km": [ord(p) * ord(q) % 7 + 1 for p, q in zip(a, b, strict=True)],
            },
            None,
        ),
    ][random.integers(8)]
    extras = {
        "id": (random.permutation(n) + 2**60).tolist(),
        "name": names,
        "population": random.integers(1, 90, n).tolist(),
        "label": random.integers(0, 2, n).tolist(),
        "remark": random.choice(["old", "1.5 m", "2.5 m"], n).tolist(),
    }
    if "from" not in table:
        table |= {name: cells for name, cells in extras.items() if random.random() < 0.3}
    return shuffled(table, random), metric


@pytest.mark.parametrize("seed", range(60))
def test_a_frame_agrees_with_its_file(seed):
    table, metric = any_table(np.random.default_rng(seed))
    flags = ["--metric", metric] if metric else []
    arguments = [COMMAND, "diameters", saved(table, "t.csv"), "-k", "2", "--json", *flags]
    done = subprocess.run(arguments, capture_output=True, text=True, check=True)
    expected = json.loads(done.stdout)
    notes = [line for line in done.stderr.splitlines() if line.startswith("note: ")]
    with noting():
        from_file = minsum.read("t.csv", metric=metric)
    assert len(from_file.notices) == len(notes)
    for frame in (form(table) for form in FRAMES):
        with noting():
            assert minsum.read(frame, metric=metric).notices == from_file.notices
        with noting() as caught:
            result = minsum.diameters(frame, 2, metric=metric)
        assert (result.cost, len(caught)) == (expected["cost"], len(notes))
        if expected["ids"][0] != "1":
            assert list(map(str, result.ids)) == expected["ids"]


def forms_of(east, north, on_globe, name, random):
    """The same places in every form, each with its columns in some order."""
    spellings = (
        [("lon", "lat"), ("Longitude", "Latitude")]
        if on_globe
        else [("x", "y"), ("Easting", "Northing")]
    )
    tables = [
        shuffled(dict(zip(each, [east, north], strict=True)), random) for each in spellings * 2
    ]
    places = gpd.GeoDataFrame(
        geometry=gpd.points_from_xy(east, north), crs=6706 if on_globe else 27700
    )
    places.to_file(f"{name}.geojson")
    frames = [form(table) for form, table in zip(FRAMES, tables, strict=False)]
    return [*frames, saved(tables[3], f"{name}.csv"), places, places.geometry, f"{name}.geojson"]


@pytest.mark.parametrize("on_globe", [False, True])
def test_every_pairing_of_forms_agrees(on_globe):
    random = np.random.default_rng(1)
    points, sites = (random.uniform([5, 50], [15, 70], (n, 2)).round(3) for n in (6, 3))
    distances = cdist(points, sites)
    if on_globe:
        distances = 6371.0088 * haversine_distances(
            *(np.radians(at[:, ::-1]) for at in (points, sites))
        )
    best, metric = distances.max(axis=0).argmin(), "haversine" if on_globe else None
    firsts = forms_of(*points.T.tolist(), on_globe, "points", random)
    seconds = forms_of(*sites.T.tolist(), on_globe, "sites", random)
    for first, second in itertools.product(firsts, seconds):
        result = minsum.radii(first, 1, sites=second, metric=metric)
        assert result.cost == pytest.approx(distances[:, best].max())
        for new in firsts[::2]:
            assert result.assign(new).growth.tolist() == [0] * 6
    for first in firsts:
        minsum.radii(first, 1, metric=metric).save("map.geojson")
        drawn = gpd.read_file("map.geojson").query("kind == 'point'")
        assert drawn.get_coordinates().to_numpy() == pytest.approx(points)
    assert drawn.crs.to_epsg() == (6706 if on_globe else 27700)


def test_distances_are_matched_by_name_in_every_form():
    points = np.array([[0.0], [1], [2], [10], [12]])
    square = dict(zip("abcde", cdist(points, points).tolist(), strict=True))
    named = {"name": list("abcde"), **square}
    new = {"e": [0.0], "c": [10], "a": [12], "d": [2], "b": [11]}
    firsts = [pd.DataFrame(square, list("abcde")), pl.DataFrame(named), saved(named, "d.csv")]
    for first, form in itertools.product(firsts, [*FRAMES, lambda table: saved(table, "2.csv")]):
        result = minsum.radii(first, 2, metric="precomputed", sites=form({"node": ["e", "b"]}))
        assert (result.cost, result.centers.tolist()) == (3, ["b", "e"])
        assert result.assign(form(new)).labels.tolist() == [1]


def test_site_distances_agree_with_their_file():
    table = {"town": list("uvw"), "population": [1, 2, 3], "P": [4, None, 22], "Q": [9, 8, 7]}
    for data in [saved(table, "t.csv"), *(form(table) for form in FRAMES)]:
        with noting() as caught:
            result = minsum.radii(data, 1, metric="site-distances")
        assert (result.cost, result.centers.tolist(), len(caught)) == (9, ["Q"], 2)


def test_two_reference_systems_are_refused():
    places = gpd.GeoSeries(gpd.points_from_xy([10, 11], [60, 60]), crs=4326)
    with pytest.raises(ValueError, match="EPSG:4326.*EPSG:25832"):
        minsum.radii(places.to_crs(25832), 1, sites=places)
    with pytest.raises(ValueError, match="row 0.*centroids"):
        minsum.radii(places.to_crs(25832).buffer(1), 1)
