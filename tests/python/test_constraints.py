import json
import pickle
import subprocess
import sys

import pytest

import pef


def test_constraints_come_back_and_hold(plan, tmp_path):
    assert plan.add_constraint("edge top right", ["ram"], name="corner") == 0
    plan.add_constraint("abut", ["ram", 1], weight=3)
    (tmp_path / "more").write_bytes(b"# Copies\r\nprefer 2 same_shape: r?m c*\r\n")
    plan.read_constraints(tmp_path / "more")
    plan.remove_constraints([1])
    plan.run()
    assert tuple(plan.position_array()[0]) == (80, 30, 20, 10)
    assert pickle.loads(pickle.dumps(plan)).constraints() == [
        pef.Constraint(0, "edge right top", ("ram",), None, "corner", True),
        pef.Constraint(1, "same_shape", ("ram", "cpu"), 2, "more:2", False),
    ]
    assert [each.kind for each in plan.unmet_preferences()] == ["constraint"] and not plan.violations()


@pytest.mark.parametrize(
    ("arguments", "weight", "words"),
    [
        (("near", ["ram"]), None, "no kind"),
        (("abut", ["ram", "rom"]), None, r"modules\[1\]"),
        (("abut", "ram"), None, "modules must be a sequence"),
        (("abut", ["ram"]), 0, "weight"),
    ],
)
def test_a_bad_constraint_changes_nothing(plan, arguments, weight, words):
    with pytest.raises((pef.Error, TypeError), match=words):
        plan.add_constraint(*arguments, weight=weight)
    assert plan.constraints() == []


def test_the_floorset_example_finds_a_perfect_layout(examples, tmp_path):
    free = {"mib": 0, "group": 0, "boundary": 0}
    blocks = [
        free | {"area": 100, "x": 0, "y": 0, "w": 10, "h": 10, "mib": 1},
        free | {"area": 100, "mib": 1, "boundary": 2 | 8},
        free | {"area": 200, "boundary": 1 | 4},
    ]
    case = {"blocks": blocks, "pins": [[10, 15]], "b2b": [[0, 1, 1]], "p2b": [[0, 2, 1]]}
    (tmp_path / "case").write_text(json.dumps(case))
    subprocess.check_call([sys.executable, examples / "floorset.py", "case", "result"], cwd=tmp_path)
    expected = [[0, 0, 10, 10], [10, 0, 10, 10], [0, 10, 20, 10]]
    assert json.loads((tmp_path / "result").read_text()) == [pytest.approx(row, abs=0.3) for row in expected]
