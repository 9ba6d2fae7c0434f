"""What readers (R) and writers (C) report."""

from frcs.diagnostics import Severity, declare

ERROR, WARNING, INFO = Severity


@declare("R001", ERROR, "3 (grammar)")
def syntax_error() -> None:
    """The text does not follow the syntax of its format.

    The message names the field that was expected. Reading resumes at the next parameter, and
    the other rules run on what was read.
    """


@declare("R002", ERROR)
def not_a_layout() -> None:
    """The file is empty, is a recording, or is in no format that frcs reads."""


@declare("R003", ERROR)
def limit_exceeded() -> None:
    """The file goes past a limit on size, nesting, expansion, digits or frame geometry.

    The limits lie far above real layouts, so the cause is usually a typing error.
    """


@declare("R004", ERROR)
def bad_key() -> None:
    """A key is unknown, repeated, missing, or at odds with another key.

    A misspelled key is never skipped: `gian: 0.5` would leave every value twice too large.
    """


@declare("R005", ERROR)
def bad_value() -> None:
    """A value is not of the kind that its field takes."""


@declare("R006", WARNING, "3 (extra new lines are not allowed)", fixable=True)
def line_ends() -> None:
    """The file has more or fewer line ends than the grammar of the standard asks for.

    The grammar nests its line ends, so a correct file has blank lines in some places and none
    in others. A stricter reader may refuse this file. It is reported once for each file.
    """


@declare("R007", WARNING, "3 (key words)", fixable=True)
def keyword_case() -> None:
    """A keyword is in another letter case than the standard's, as `Parameter:` or `True`."""


@declare("R008", WARNING, "3 (real_number, unsigned_real_number)", fixable=True)
def number_spelling() -> None:
    """An exponent has a `+`, or a time offset or transport delay has an exponent.

    The grammar of the standard has neither. Write `1E3` for `1E+3`, and `0.001` for `1E-3`.
    """


@declare("R009", WARNING, "3 (ASCII file, qtext)")
def not_ascii() -> None:
    """An FRCS file holds characters that are not printable ASCII, or is saved as UTF-16.

    Other tools may misread it. `frcs convert --to frcs` writes ASCII and lists each change.
    """


@declare("R010", WARNING, doubts=True)
def not_understood() -> None:
    """A record, element or row of an imported file is not understood, and is passed over."""


@declare("R011", WARNING, doubts=True)
def assumption() -> None:
    """The file leaves something open, and the message says what was assumed. Check it."""


@declare("R012", INFO)
def not_carried_over() -> None:
    """An imported file holds things that are no part of a layout, such as derived parameters."""


@declare("R014", WARNING, doubts=True)
def default_rate() -> None:
    """A layout does not say how many words are recorded in a second, so a default is taken."""


@declare("R015", WARNING, fixable=True, doubts=True)
def two_meanings() -> None:
    """A YAML spelling could mean two things. The message says how it is read.

    The usual one is `bits: 4`, which is a mask and so picks bit 3. The hint gives a spelling for
    each meaning that leaves no doubt. `--fix` respells only what can have had no other meaning.
    """


@declare("R016", WARNING, fixable=True)
def cut_by_comment() -> None:
    """In YAML, a `#` after a space starts a comment, and here it seems to cut text short.

    `Engine #1 fire` is read as `Engine`. Put such text in quotes.
    """


@declare("R017", WARNING, fixable=True)
def idle_key() -> None:
    """A YAML key has no effect where it stands, or a removal matches nothing."""


@declare("R018", WARNING, doubts=True)
def base_clash() -> None:
    """Two bases of a variant define the same name or different frames, or change the same key.

    No parameter is lost: the second of that name is numbered. At the top level, the first base
    counts. A variant settles a clash between two changes by giving that key itself.
    """


@declare("R019", INFO)
def columns_taken() -> None:
    """This is what each column of a spreadsheet was taken for.

    To correct it, give `columns` in the YAML file that extends the sheet.
    """


@declare("R020", INFO)
def parts_apart() -> None:
    """Rows of a spreadsheet look like the coarse and fine parts, or the digits, of one number.

    A sheet does not say how they join, so each stays a parameter of its own. Where their scales,
    signs, rates and ranges settle the join, the finding has a proposal that makes it.
    """


@declare("R030", WARNING, doubts=True)
def ambiguous_override() -> None:
    """A variant could mean to keep something of its base, or to drop it, and does not say which.

    A `table` over the base's `gain` is one case, and a key with no value is another. The message
    says how it is read, and the hint has a spelling for each meaning.
    """


@declare("R031", WARNING, doubts=True)
def near_name() -> None:
    """A variant adds a parameter whose name is nearly that of one which it inherits.

    The name is that one's mnemonic, or differs only in case, in spacing or by one slip: two
    letters swapped, or one added, left out or wrong in a word of four or more. Other digits are
    no slip, nor is L for R or M, nor X, Y or Z for each other. In an abbreviation only swapped
    letters are: that is a word with four consonants in a row, or one of under seven letters in a
    name in capitals without spaces. If the parameter is new, add `new: yes`.
    """


@declare("R040", INFO)
def stale_baseline_entry() -> None:
    """An entry of the baseline matches no finding, so the same fault could return unseen.

    The finding was mended, or what it is about has changed. Write the baseline again.
    """


@declare("R041", INFO)
def unused_ignore() -> None:
    """An ignore in the settings matches no finding, and would only hide a new one.

    It is reported when every layout under those settings was checked. Ignores of C and D rules
    are passed over, since their findings depend on a conversion or a recording.
    """


@declare("R042", ERROR)
def untracked_file() -> None:
    """A layout needs a file that git does not track, so it would be broken in every other clone.

    This is checked with `--tracked`, for bases, tables, the settings and the baseline.
    """


@declare("C001", ERROR)
def values_lost() -> None:
    """A parameter would decode to other numbers in the format asked for.

    Nothing is written. `--split` writes such parameters as their parts. `--allow-loss` leaves them
    out, and lists them in the header's comments.
    """


@declare("C002", WARNING)
def detail_lost() -> None:
    """A description or a hint has no place in the format asked for. The file is written."""


@declare("C003", WARNING)
def detail_changed() -> None:
    """Text was shortened or respelled, or a scale rounded by under half a count, to fit."""
