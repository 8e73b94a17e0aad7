import pytest

from data.issues import column_letter


@pytest.mark.parametrize(("index", "name"), [(0, "A"), (25, "Z"), (26, "AA"), (18_277, "ZZZ"), (18_278, "[18279]")])
def test_a_column_has_a_name_however_far_right_it_is(index, name):
    assert column_letter(index) == name
