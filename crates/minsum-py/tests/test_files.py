"""Files in and out, and the command that comes with the package."""

import io
import json
import pickle
import signal
import subprocess
import sys
import sysconfig
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

import minsum

COMMAND = Path(sysconfig.get_path("scripts")) / "minsum"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("towns.csv").write_text("name,x,y\na,0,0\nb,1,0\nc,2,0\nd,50,9\ne,52,9\n")
    Path("masts.csv").write_text("name,y,x\nwest,0,1\neast,9,51\nfar,99,99\n")
    Path("roads.csv").write_text("source,target,weight\na,b,1\nb,c,1\nc,d,9\nd,e,2\n")


def command(*arguments):
    return subprocess.run([COMMAND, *arguments], capture_output=True, text=True)


@pytest.mark.parametrize(
    ("name", "reading", "options", "flags"),
    [
        ("towns.csv", {}, {}, ""),
        ("towns.csv", {"metric": "manhattan"}, {"outliers": 1}, "--metric manhattan --outliers 1"),
        ("towns.csv", {}, {"sites": "masts.csv"}, "--sites masts.csv"),
        (
            "towns.csv",
            {"standardize": True},
            {"free_centers": True},
            "--standardize --free-centers",
        ),
        ("roads.csv", {}, {"power": 2}, "--power 2"),
        (
            "roads.csv",
            {"unweighted": True},
            {"no_singletons": True},
            "--unweighted --no-singletons",
        ),
    ],
)
def test_a_file_gives_what_the_command_gives(name, reading, options, flags):
    data = minsum.read(name, **reading)
    result = pickle.loads(pickle.dumps(minsum.radii(data, 2, **options)))
    arguments = ["radii", name, "-k", "2", *flags.split(), "--output", "result.json"]
    assert command(*arguments).stdout.rstrip() == str(result)
    assert json.loads(result.to_json()) == json.loads(Path("result.json").read_text())
    loaded = minsum.load("result.json", data, sites=options.get("sites"))
    assert minsum.verify(data, loaded) == result.cost
    assert loaded.clusters == result.clusters


def test_a_path_stands_for_its_data():
    result = minsum.diameters(Path("towns.csv"), 2)
    assert result.farthest_pairs.tolist() == [["a", "c"], ["d", "e"]]
    assert result.assign("masts.csv").labels.tolist() == [0, 1, 1]


def test_faults_in_files_name_the_line_and_pythons_options():
    text = "x,y\n1,2\n3,\n5,6\n"
    with pytest.raises(ValueError, match="line 3.*drop_incomplete=True"):
        minsum.read(io.StringIO(text))
    with pytest.warns(minsum.ReadWarning):
        assert len(minsum.read(io.StringIO(text), drop_incomplete=True)) == 2
    with pytest.raises(FileNotFoundError):
        minsum.radii("absent.csv", 2)


def test_results_from_memory_are_saved_and_loaded(solve, blobs):
    curve = solve(blobs, range(1, 4))
    for name in ["curve.json", "curve.csv", "curve.svg"]:
        curve.save(name)
    assert minsum.load("curve.json", blobs).costs.tolist() == curve.costs.tolist()
    assert pd.read_csv("curve.csv").iloc[:, -1].tolist() == curve[-1].labels.tolist()
    curve[-1].save("map.geojson")
    assert json.loads(Path("map.geojson").read_text())["type"] == "FeatureCollection"
    with pytest.raises(ValueError, match="must end in"):
        curve.save("curve.png")


@pytest.mark.parametrize("index", [["<b>", "&", "c"], ["same"] * 3, None])
def test_a_notebook_gets_the_summary_and_the_picture(solve, index):
    frame = pd.DataFrame({"<x>": [0, 1, 9], "y": [0, 0, 9]}, index)
    page = ElementTree.fromstring(f"<div>{solve(frame, 2)._repr_html_()}</div>")
    summary, picture = page
    assert summary.text == solve(frame, 2).summary()
    assert "proven optimal" in summary.text
    assert picture.tag.endswith("svg")
    assert "<x>" in "".join(picture.itertext())


def test_the_command_keeps_its_exit_status():
    assert command("--version").stdout.split() == ["minsum", minsum.__version__]
    assert command("radii", "absent.csv", "-k", "2").returncode == 1
    assert command("radii", "towns.csv").returncode == 2


@pytest.mark.skipif(sys.platform == "win32", reason="a child cannot be sent Ctrl-C")
def test_ctrl_c_makes_the_command_print_its_best_clustering(hard):
    np.savetxt("hard.csv", hard, delimiter=",")
    arguments = [COMMAND, "radii", "hard.csv", "-k", "60", "--power", "2", "--time-limit", "none"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        assert child.stderr.readline().startswith(b"read ")
        child.send_signal(signal.SIGINT)
        assert b"Interrupted" in child.communicate()[0]
    assert child.returncode == 130


def test_save_spares_the_inputs(monkeypatch, tmp_path):
    before = Path("towns.csv").read_bytes()
    Path("link.csv").symlink_to("towns.csv")
    with open("towns.csv") as opened:
        results = [
            minsum.radii(X, 2, sites="masts.csv") for X in ["towns.csv", minsum.read(opened)]
        ]
    monkeypatch.chdir(tmp_path.parent)
    for result in [*results, pickle.loads(pickle.dumps(results[0]))]:
        for name in ["towns.csv", "masts.csv", "link.csv"]:
            with pytest.raises(ValueError, match="is the input"):
                result.save(tmp_path / name)
    assert (tmp_path / "towns.csv").read_bytes() == before
    with pytest.raises(FileNotFoundError):
        results[0].save(tmp_path / "absent" / "result.json")


@pytest.mark.skipif(sys.platform == "win32", reason="there are no limits to set")
def test_a_failed_save_leaves_the_old_file():
    script = """
import resource, minsum
result = minsum.radii(range(5000), 1)
resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))
result.save("old.json")
"""
    Path("old.json").write_text("old")
    assert b"OSError" in subprocess.run([sys.executable, "-c", script], capture_output=True).stderr
    assert Path("old.json").read_text() == "old"


@pytest.mark.skipif(sys.platform != "linux", reason="the limit is not enforced")
def test_what_memory_cannot_hold_is_refused():
    attributes = "".join(f"@attribute a{at} real\n" for at in range(14_000))
    Path("wide.arff").write_text(f"@relation r\n{attributes}@data\n" + "{0 1}\n" * 14_000)
    limited = ["sh", "-c", 'ulimit -v 2000000; "$0" radii wide.arff -k 2 --threads 1', COMMAND]
    done = subprocess.run(limited, capture_output=True, text=True)
    assert (done.returncode, "memory cannot hold" in done.stderr) == (1, True)
