import pytest

import sunpath as sp

GOOD = '[[rule]]\nname = "Mine"\nmeasure = "vertical-sky-component"\nthreshold = 20\n'


def test_rules_are_read_as_they_are_typed(tmp_path):
    path = tmp_path / "rules.toml"
    text = '[Rule]\nName = "Süd"\nmeasure = "Sun hours"\nthreshold = 2\nperiod = 2026-06-21\n'
    path.write_text(text + "least-altitude = 5\nlevels = {good = 4, fair = 2}\n", "utf-16")
    (rule,) = sp.read_rules(path)
    levels = {"fair": 2, "good": 4}
    assert rule == sp.Rule("Süd", "sun-hours", 2, period="21 Jun", least_altitude=5, levels=levels)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (GOOD + "treshold = 3", "rule 1: a key must be one of"),
        (GOOD + GOOD.replace("20", "21"), "rule 2: two different rules"),
        (GOOD.replace("threshold = 20", ""), "no threshold"),
        (GOOD.replace("20", "2,5"), "line 4"),
        (GOOD.replace("20", "nan"), "must be a number"),
        (GOOD + 'foliage = "no"', "true or false"),
        (GOOD + "levels = 3", "names with numbers"),
        (GOOD + 'period = "Jun"', "no period"),
        (GOOD + "period = 3", "expected a period"),
        ('name = "Mine"', "a ..rule.. table"),
        ("a = " + "[" * 20_000, "nested too deeply"),
        ("a." * 20_000 + "b = 1", "limit"),
    ],
    ids=range(12),
)
def test_bad_files_get_one_line(tmp_path, text, words):
    path = tmp_path / "rules.toml"
    path.write_text(text)
    with pytest.raises(sp.InputError, match=f"rules.toml.*{words}"):
        sp.read_rules(path)
