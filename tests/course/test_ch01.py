from demometria.course.catalogue import load_set


def test_answers_read_off_the_printed_grid():
    keys = {n: k.right for e in load_set("ch01").exercises for n, k in e.variant().keys.items()}
    assert keys["births_by_age"] == [4 + 7, 6 + 10]
    assert keys["births_by_year"] == [6 + 8 + 4, 9 + 10 + 7 + 6, 12 + 13 + 10 + 11]
    assert keys["deaths_both"] == [(271 - 266) + (259 - 255)]
    assert keys["deaths_1990"] == [259 - 255]
    assert round(keys["exposure"][0], 6) == 13.6
    assert round(keys["exposure_past_80"][0], 6) == 8.6
