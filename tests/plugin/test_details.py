"""Reading a detail's cells and numbers."""

import pytest

pytestmark = pytest.mark.usefixtures("provider")


@pytest.mark.parametrize(
    ("text", "value"),
    [
        *(("12", 12), ("-3.5", -3.5), ("−3,5", -3.5), (".5", 0.5), ("0,125", 0.125), ("1.250", 1.25)),
        *(("1,240", 1240), ("1,240,000", 1240000), ("1.240,5", 1240.5), ("1 240.5", 1240.5), ("2e-3", 0.002)),
        *(("12 J", 12), ("0.5 mg/kg", 0.5), (">500", 500), ("45%", 45), ("€ 12", 12), ("١٢", 12)),
        *(("<0.5", None), ("0.5–1.0", None), ("2024-03-01", None)),
    ],
)
def test_a_number_is_read_as_laboratories_and_locales_write_it(text, value):
    from boundary_labeling.plugin.text.details import is_quantity, value_of

    assert is_quantity(text)
    assert value_of(text) == value


@pytest.mark.parametrize(
    "text", ["", "n.d.", "1,2-DCA", "2,4-D", "12 High Street", "BH-01", "-", "1" * 3000 + "x y"]
)
def test_a_name_with_digits_is_no_number(text):
    from boundary_labeling.plugin.text.details import is_quantity, value_of

    assert not is_quantity(text)
    assert value_of(text) is None


def test_empty_cells_and_lines_count_only_within_a_detail():
    from boundary_labeling.plugin.text.details import split_cells

    assert split_cells("\n \t\r\n\ta \t\x07b\r\n\nc\t\n\n") == [["", "a", "b"], [""], ["c", ""]]
    assert split_cells(" \t\n") == []
