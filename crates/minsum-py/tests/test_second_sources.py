"""Sites and new points mean what the input means."""

import numpy as np
import pandas as pd
import polars as pl
import pytest

import minsum

PLANE = pd.DataFrame({"x": [0, 1, 0, 100, 101.0], "y": [10, 10, 11, 50, 50.0]})
TOWNS = pd.DataFrame({"lon": [10.75, 10.6, 5.32, 5.25], "lat": [59.91, 59.95, 60.39, 60.42]})


def test_a_mask_is_aligned_by_the_index_and_not_by_an_id_column():
    frame = pd.DataFrame({"id": [2, 1, 0], "x": [0, 1, 100.0], "kind": list("aab")})
    far = frame.x > 50
    nullable = far.astype("boolean").mask(frame.x == 0)
    for mask in (far, far[::-1], far.to_frame(), nullable):
        assert minsum.radii(frame, 1, sites=mask).center_coordinates.tolist() == [[100]]


def test_what_comes_out_can_be_given_back():
    model = minsum.MinSumRadii(2, metric="haversine").fit(TOWNS)
    assert model.cluster_centers_[:, 1].min() > 59
    with pytest.warns(minsum.ReadWarning, match="longitude, latitude"):
        assert model.result_.assign(model.cluster_centers_).labels.tolist() == [0, 1]
    dataset = minsum.read(PLANE, columns=["y", "x"])
    for sites in (dataset.coordinates, pd.DataFrame(dataset.coordinates), dataset):
        assert minsum.radii(dataset, 2, sites=sites).cost == 2
    scaled = minsum.read(PLANE, standardize=True)
    with pytest.raises(ValueError, match="either unit"):
        minsum.radii(scaled, 2, sites=scaled.coordinates)


def test_predict_takes_what_fit_took(tmp_path):
    (edges := tmp_path / "edges.csv").write_text("source,target,weight\na,b,1\nb,c,9\nc,d,1\n")
    for X in (minsum.read(PLANE), edges, pd.read_csv(edges)):
        model = minsum.MinSumRadii(2).fit(X)
        assert model.predict(X).tolist() == model.labels_.tolist()


def test_a_bare_array_beside_headed_places_is_doubted():
    with pytest.warns(minsum.ReadWarning, match="the input has no headings"):
        minsum.radii(TOWNS.to_numpy(), 2, sites=TOWNS, metric="haversine")


def test_the_column_of_a_sites_vertex_is_not_given_up_for_a_bad_cell():
    edges = pd.DataFrame({"source": list("1234"), "target": list("2345")})
    with pytest.raises(ValueError, match="no .99"):
        minsum.radii(edges, 2, sites=pd.DataFrame({"id": [3, 4], "nearest_node": [99, 5]}))
    result = minsum.radii(edges, 2, sites=pd.DataFrame({"id": [1, 5], "node_degree": [30, 40]}))
    assert set(result.centers) <= {"1", "5"}
    with pytest.warns(minsum.ReadWarning, match="the index"):
        minsum.radii(edges, 2, sites=pd.DataFrame({"beds": [1, 2]}, index=[4, 5]))


def test_sites_may_be_named_like_anything():
    table = pd.DataFrame({"NO": [40.5, 90, 50], "SE": [95.5, 80, 70]}, index=list("abc"))
    with pytest.warns(minsum.ReadWarning, match="NO was read as a site"):
        assert minsum.radii(table, 1, metric="site-distances").cost == 90
    table = pd.DataFrame({"town": ["a"], "Boise ID": [1.5], "Miles City": [2.5], "Reno": [3.5]})
    assert minsum.radii(table, 1, metric="site-distances").centers.tolist() == ["Boise ID"]
    long = pd.DataFrame({"o": [1, 1, 2, 2], "d": [7, 8] * 2, "t": [4, 9, 5, 8.5]})
    with pytest.warns(minsum.ReadWarning, match="pivot"):
        minsum.radii(long.set_index(["o", "d"]), 1, metric="site-distances")


def test_a_masked_value_is_no_number_at_any_depth():
    row = np.ma.masked_equal([1, -9999], -9999)
    for X in ([[0, 0], row], pd.Series([np.zeros(2), row]), pd.DataFrame({"vector": [row, row]})):
        with pytest.raises((ValueError, TypeError), match="masked|missing"):
            minsum.diameters(X, 1)


def test_a_struct_keeps_the_names_of_its_fields():
    places = [{"lat": 60.0, "lon": 10.0}, {"lat": 60.0, "lon": 11.0}]
    frame = pl.DataFrame({"name": ["a", "b"], "location": places})
    for X in (frame, frame.to_arrow()):
        assert minsum.diameters(X, 1).cost == pytest.approx(55.6, abs=0.1)
