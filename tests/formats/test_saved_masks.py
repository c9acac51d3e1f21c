import json
from pathlib import Path

import pytest

from sunpath.errors import InputError
from sunpath.formats.saved_masks import read_mask, write_mask
from sunpath.formats.surveys.field_notes import read_field_notes
from sunpath.masks.mask import Mask
from sunpath.masks.obstruction import Foliage

# Never rewrite this file: it stands for those that users have kept.
VERSION_1 = Path(__file__).parent / "mask-version-1.json"


def test_version_1_still_opens():
    mask = read_mask(VERSION_1)
    assert mask.name == "Hof $1"
    assert [(part.name, part.foliage) for part in mask.obstructions] == [
        ("Café", None),
        ("Oak", Foliage(0.2, 0.7, ((11, 15), (3, 31)))),
    ]
    assert mask.contains([30, 30, 15, 25], [90, 270, 180, 180]).tolist() == [
        True,
        False,
        False,
        True,
    ]


def test_round_trip(tmp_path, samples):
    notes = read_field_notes(samples / "field-notes.csv")
    for mask in (notes, ~notes, notes - Mask.from_sector(200, 220), Mask(), read_mask(VERSION_1)):
        again = read_mask(write_mask(mask, tmp_path / "mask.json"))
        assert again.name == mask.name
        assert again.region.symmetric_difference(mask.region).area < 1e-12
        assert [(p.name, p.foliage) for p in again.obstructions] == [
            (p.name, p.foliage) for p in mask.obstructions
        ]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 2}, "newer sunpath"),
        ({"format": "other"}, "expected a saved mask"),
        ({"obstructions": None}, "list"),
        ({"obstructions": [3]}, "obstruction 1"),
        ({"obstructions": [{"polygons": [[[[0, 0], [1, None], [0, 1], [0, 0]]]]}]}, "ring"),
        ({"obstructions": [{"polygons": [], "foliage": {"transmittance": 2}}]}, "0 to 1"),
    ],
)
def test_faults_are_named(tmp_path, change, message):
    (tmp_path / "mask.json").write_text(json.dumps(json.loads(VERSION_1.read_bytes()) | change))
    with pytest.raises(InputError, match=message):
        read_mask(tmp_path / "mask.json")
