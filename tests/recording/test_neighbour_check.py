"""The second look at subframes beside damage, where a chance match could vouch for them."""

import numpy as np
import pytest

from tests.recording.support import COUNTED, PLAIN, numbered, outcome, without
from tests.support import SYNC, same


def steady(count=40):
    """As `numbered`, with words that stay near their own level."""
    rows = np.array(numbered(count))
    rows[:, 3:] = rows[0, 3:] + np.arange(count)[:, None] % 3
    return list(rows)


def lengthened(row, extra, code, at):
    """With words put into its middle, and a chance sync code at some place of the result."""
    row = np.insert(row, 20, np.arange(extra) + 900)
    row[at] = code
    return row


def test_a_chance_sync_word_one_subframe_before_the_next_adds_no_frame():
    rows = numbered()
    rows[13] = lengthened(rows[13], 25, SYNC[2], 25)
    same(outcome(rows, COUNTED)[0], without(13))


@pytest.mark.parametrize("code", SYNC)
def test_a_chance_sync_word_does_not_vouch_for_a_long_subframe(code):
    for rows, which in ((numbered(), COUNTED), (steady(), PLAIN)):
        rows[13] = lengthened(rows[13], 50, code, 64)
        values = outcome(rows, which)[0]
        assert np.isnan(values[13])
        same(np.delete(values, [13, 14]), np.delete(range(40), [13, 14]))


def test_two_short_subframes_that_add_up_to_one():
    rows = steady()
    rows[13], rows[14] = rows[13][:41], rows[14][:23]
    same(outcome(rows)[0], without(13, 14))


def test_a_sync_word_spoiled_into_another_beside_other_damage():
    rows = steady()
    rows[12] = np.insert(rows[12], 20, [901, 902, 903, 904])
    rows[13][0] = SYNC[3]
    same(outcome(rows, COUNTED)[0], without(12, 13))


def test_a_data_word_that_holds_one_sync_code_through_the_damage():
    rows = numbered()
    for row in rows[14:18]:
        row[30] = SYNC[1]
    rows[15][0] = rows[16][0] = 0
    rows[17] = rows[17][:60]
    same(outcome(rows, COUNTED)[0], without(15, 16, 17))


def test_of_two_equal_readings_neither_is_trusted():
    rows = numbered()
    rows[14], rows[13][56] = rows[14][:56], SYNC[2]
    same(outcome(rows)[0], without(13, 14))


def test_a_false_start_spoils_no_neighbour():
    rows = numbered()
    rows.insert(14, rows[14][:30])
    same(outcome(rows, COUNTED)[0], range(40))


def test_a_chance_sync_word_with_a_garbled_counter_is_given_up():
    rows = numbered()
    rows[12] = lengthened(rows[12], 46, SYNC[0], 46)
    same(outcome(rows, COUNTED)[0], without(12))
