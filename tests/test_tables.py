from windcore.tables.table import table


def test_no_table_shows_a_negative_zero():
    values = [-0.04, -0.0, -0.06, 0.04]  # By hand: only the third rounds to something.
    errors = table("Errors", {"Error (%)|+.1f": values})
    shown = [f"{value:+.1f}" for value in errors.without_signed_zeros()["Error (%)"]]
    assert shown == errors.text()["Error (%)"].tolist() == ["+0.0", "+0.0", "-0.1", "+0.0"]
    assert errors.frame["Error (%)"].tolist() == values
