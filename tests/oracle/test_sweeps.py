"""Sweeps on several workers: one that is killed, or an interruption, must not change the report."""

import os
import signal
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest
from support import run

import exactapprox as ea


def sweep(implementation, **options):
    return ea.check(implementation, "exp(x)", (1, 1.125), format="binary32", exhaustive=True, **options)


def disturbed(marker, disturb):
    """NumPy's exp, which is disturbed once, far into the sweep. Each call leaves its size in a log."""

    def implementation(xs):
        with open(f"{marker}.log", "a") as log:
            print(len(xs), file=log)
        if xs[0] > 1.09 and not os.path.exists(marker):
            open(marker, "w").close()
            disturb()
        return np.exp(xs)

    return implementation


def killing():
    return lambda: os.kill(os.getpid(), signal.SIGKILL)


def interrupting():
    main = os.getpid()
    return lambda: os.kill(main, signal.SIGINT)


@pytest.fixture(scope="module")
def undisturbed():
    return sweep(np.exp, workers=1)


@pytest.fixture(scope="module")
def cluster():
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": "127.0.0.1:0"}
    options |= {"scheduler_kwargs": {"dashboard": False, "dashboard_address": "127.0.0.1:0"}}
    with distributed.LocalCluster(n_workers=1, threads_per_worker=1, scheduler_port=0, **options) as started:
        yield started


@pytest.fixture(params=["one process", "local processes", "dask"])
def where(request):
    if request.param == "dask":
        return {"scheduler": request.getfixturevalue("cluster").scheduler_address}
    return {"workers": 1 if request.param == "one process" else 2}


@pytest.mark.parametrize("executor", [ThreadPoolExecutor, ProcessPoolExecutor])
def test_any_executor(undisturbed, executor):
    with executor(2) as pool:
        assert sweep(np.exp, executor=pool) == undisturbed


@pytest.mark.parametrize("where", ["local processes", "dask"], indirect=True)
def test_a_killed_worker_changes_nothing(undisturbed, where, tmp_path):
    assert sweep(disturbed(str(tmp_path / "marker"), killing()), **where) == undisturbed
    assert (tmp_path / "marker").exists()


def test_an_interrupted_sweep_resumes(undisturbed, where, tmp_path):
    implementation, checkpoint = disturbed(str(tmp_path / "marker"), interrupting()), tmp_path / "sweep.json"
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            sweep(implementation, checkpoint=checkpoint, **where)
    finally:
        signal.signal(signal.SIGINT, previous)
    saved = checkpoint.read_bytes()
    assert sweep(implementation, checkpoint=checkpoint, **where) == undisturbed
    assert not checkpoint.exists()
    if "workers" in where:  # a cluster may run ahead of the client that is interrupted
        assert sum(map(int, (tmp_path / "marker.log").read_text().split())) < 1.5 * undisturbed.count
    checkpoint.write_bytes(saved)
    with pytest.raises(ea.InvalidInput, match="results have changed"):
        sweep(np.exp2, checkpoint=checkpoint, workers=1)
    checkpoint.write_bytes(saved.replace(b'"correct": ', b'"correct": 1'))
    with pytest.raises(ea.InvalidInput, match="damaged"):
        sweep(np.exp, checkpoint=checkpoint, workers=1)


def test_code_that_always_crashes_is_an_error():
    with pytest.raises(ea.NotConverged, match="a worker died"):
        sweep(lambda xs: os._exit(1), workers=2)


def test_a_lambda_cannot_go_to_a_process_pool():
    with ProcessPoolExecutor(1) as pool, pytest.raises(ea.InvalidInput, match="cannot be sent"):
        sweep(lambda xs: xs, executor=pool)


def test_a_dask_client_and_the_command_line(undisturbed, cluster, tmp_path):
    import distributed

    with distributed.Client(cluster, set_as_default=False) as client:
        assert sweep(np.exp, executor=client) == undisturbed
    (tmp_path / "manifest.toml").write_text('roots = {kind = "values", function = "sqrt(x)", inputs = [4]}')
    assert run("tables", "build", tmp_path / "manifest.toml", "--scheduler", cluster.scheduler_address).status == 0
    assert ea.tables.load(tmp_path / "roots.json")["values"] == ["0x1p+1"]
