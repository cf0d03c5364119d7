"""The files in samples/ were saved by the first release. Never save them again: every release must resume them."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest

import exactapprox as ea

SAMPLES = Path(__file__).parent / "samples"
PLANS = {"exhaustive": {"exhaustive": True}, "sampled": {"samples": 4200}}


def run_check(plan, seen, checkpoint=None, last=np.inf):
    """IEEE 754 fixes every result, so the fingerprint of this implementation is the same on all machines."""

    def implementation(xs):
        if xs[0] > last:
            raise KeyboardInterrupt
        seen.append(len(xs))
        return xs / np.sqrt(xs)

    options = PLANS[plan] | {"format": "binary16", "workers": 1, "checkpoint": checkpoint}
    return ea.check(implementation, "sqrt(x)", (0, 1), **options)


@pytest.mark.parametrize("plan", PLANS)
def test_a_checkpoint_of_the_first_release_is_resumed(plan, tmp_path):
    path, resumed = shutil.copy(SAMPLES / f"checkpoint-1-{plan}.json", tmp_path), []
    document = json.loads(Path(path).read_text())
    report = run_check(plan, resumed, path)
    assert report == run_check(plan, undisturbed := [])
    assert len(undisturbed) - len(resumed) >= len(document["state"]["done"]) - 1


def test_a_newer_checkpoint_is_not_called_damaged(tmp_path):
    (path := tmp_path / "newer.json").write_text('{"checkpoint": 2}')
    with pytest.raises(ea.InvalidInput, match="version 2.*upgrade"):
        run_check("exhaustive", [], path)
    assert path.exists()
