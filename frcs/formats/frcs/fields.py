"""The standard's name for each terminal of the grammar, for error messages and editors."""

from typing import NamedTuple


class FieldDoc(NamedTuple):
    name: str
    form: str
    clause: str
    meaning: str


_TEXT = "text in double quotes"
_BOOLEAN = "TRUE or FALSE"
_INTEGER = "a whole number"
_REAL = "a number"
_BOUND = "a number, MIN or MAX"

# fmt: off
FIELDS = {terminal: FieldDoc(*row) for terminal, row in {
    "FRCS_VERSION_NUMBER": ("FRCS Version Number", '"1.0"', "2.1 A",
        "The version of the standard that the file follows."),
    "FILE_VERSION_IDENTIFICATION": ("File Version Identification", _TEXT, "2.1 B",
        "This file's own revision."),
    "AIRCRAFT_MAKE_MODEL": ("Aircraft Make and Model", _TEXT, "2.1 C",
        "The aircraft type. Mandatory."),
    "AIRCRAFT_REGISTRATION_NUMBERS": ("Aircraft Registration Numbers", _TEXT, "2.1 D",
        "The registrations that use this layout."),
    "AIRCRAFT_TAIL_NUMBERS": ("Aircraft Tail Numbers", _TEXT, "2.1 E",
        "The operator's fleet numbers."),
    "AIRCRAFT_SERIAL_NUMBERS": ("Aircraft Serial Numbers", _TEXT, "2.1 F",
        "The airframes that use this layout. Mandatory."),
    "FDR_MAKE_MODEL_PART_NUMBERS": ("FDR Make and Model/Part Numbers", _TEXT, "2.1 G",
        "The flight data recorder."),
    "FDAU_MAKE_MODEL_PART_NUMBERS": ("FDAU Make and Model/Part Numbers", _TEXT, "2.1 H",
        "The acquisition unit."),
    "SEQUENTIAL_SUBFRAMES_FLAG": ("Sequential Subframes Flag", _BOOLEAN, "2.1 I",
        "TRUE if subframes follow one another in order, as in ARINC 717."),
    "FIELD_NAME": ("Field Name", _TEXT, "2.1 J", "The name of a header field of your own."),
    "FIELD_VALUE": ("Field Value", _TEXT, "2.1 J", "The value of a header field of your own."),
    "PARAMETER_FIELD_NAMES": ("Parameter Field Name", _TEXT, "2.1 K",
        "A field of your own, for which each parameter gives a value."),
    "SUBFRAMES_PER_FRAME": ("Subframes per Frame", _INTEGER, "2.1 L",
        "How many different subframes there are; 4 in ARINC 717."),
    "DATE_TIME_STAMP": ("Modification Date and Time", _TEXT, "2.1 M, 2.3.1 F",
        "When this was last changed."),
    "COMMENTS": ("Comments", _TEXT, "2.1 N, 2.3.1 G", "Notes and history. May span lines."),
    "BITS_PER_FDR_WORD": ("Bits per FDR Word", _INTEGER, "2.2 A", "12 in ARINC 717."),
    "FDR_WORDS_PER_SUBFRAME": ("FDR Words per Subframe", _INTEGER, "2.2 B",
        "The length of a subframe, with its sync word."),
    "LEADING_BITS": ("Leading Bits", _INTEGER, "2.2 C", "Bits without data before word 1."),
    "TRAILING_BITS": ("Trailing Bits", _INTEGER, "2.2 D", "Bits without data after the last word."),
    "SECONDS_PER_SUBFRAME": ("Seconds per Subframe", "a number or a fraction", "2.2 E",
        "How long a subframe lasts."),
    "PARAMETER_NAME": ("Parameter Name", _TEXT, "2.3.1 A", "Unique in the file. Mandatory."),
    "MNEMONIC_CODE": ("Mnemonic Code", _TEXT, "2.3.1 B", "A short name, unique unless empty."),
    "PARAMETER_ID": ("Parameter Identification", _TEXT, "2.3.1 C",
        "A reference such as the manufacturer's, unique unless empty."),
    "RECORD_IDENTIFIER": ("Record Identifier", _BOOLEAN, "2.3.1 D",
        "TRUE for the sync code of a subframe. Its range gives the code."),
    "USER_DEF_FIELD_VALUES": ("Parameter Field Value", _TEXT, "2.3.1 E",
        "One for each Parameter Field Name of the header, in the same order."),
    "SUBFRAME_NUMBER": ("Subframe Number", _INTEGER, "2.3.2.1 A.1",
        "The subframe of this component, from 1. Components run from least significant."),
    "WORD_NUMBER": ("Word Number", _INTEGER, "2.3.2.1 A.2", "The word in the subframe, from 1."),
    "LOW_BIT": ("low bit of Bits", _INTEGER, "2.3.2.1 A.3", "Bit 1 is the least significant."),
    "HIGH_BIT": ("high bit of Bits", _INTEGER, "2.3.2.1 A.3", "The component's top bit, included."),
    "PLAIN_SAMPLES": ("Time Offset", "", "2.3.2.1 B", ""),  # a run of samples ends in one
    "TIME_OFFSET": ("Time Offset", "WORD_OFFSET, EQUAL_SPACED, NOT_SPECIFIED or seconds",
        "2.3.2.1 B", "When in its subframe the sample was taken. It ends the sample."),
    "CYCLE_COUNTER_NAME": ("Cycle Counter Name", _TEXT, "2.3.2.2 A",
        "The parameter that counts the frames of the superframe."),
    "CYCLE_NUMBERS": ("Cycle Number", _INTEGER, "2.3.2.2 B",
        "A value of the counter in whose frames this parameter is recorded."),
    "SIGNED_VALUE": ("Signed Value", _BOOLEAN, "2.3.3 A", "TRUE for two's complement."),
    "ALL": ("Raw Data Range", "ALL or two whole numbers", "2.3.3 B.1",
        "The conversion applies to every raw value."),
    "RAW_LOW": ("Raw Data Range", "ALL or two whole numbers", "2.3.3 B.1",
        "The lowest unsigned raw value that this conversion applies to."),
    "RAW_HIGH": ("high end of the Raw Data Range", _INTEGER, "2.3.3 B.1",
        "The highest unsigned raw value that this conversion applies to."),
    **{keyword: ("Conversion Step", "POLYNOMIAL:, EUTABLE:, STANDARD: or DESCRIPTION:",
        "2.3.3 B.2", meaning) for keyword, meaning in {
            "POLYNOMIAL": "A0 + A1·x + A2·x² and so on, constant term first.",
            "EUTABLE": "Pairs of input and output, interpolated linearly.",
            "STANDARD": "One of the equations of Appendix A.",
            "DESCRIPTION": "A method in words. It decodes to raw counts.",
        }.items()},
    "COEFFICIENT": ("Coefficient", _REAL, "2.3.3 B.2 a", "The constant term comes first."),
    "TABLE_INPUT": ("input of an EU Table pair", _REAL, "2.3.3 B.2 b",
        "A count, or a result of the step before."),
    "TABLE_OUTPUT": ("output of an EU Table pair", _REAL, "2.3.3 B.2 b",
        "The value for the input before it."),
    **{keyword: ("Predefined Equation", "BCD, TeledyneSynchro or FairchildSynchro",
        "2.3.3 B.2 c", meaning) for keyword, meaning in {
            "BCD": "Decimal digits, of four bits each unless groups follow.",
            "TELEDYNE_SYNCHRO": "An angle in radians; in degrees if it is the last step and the "
                "units say so.",
            "FAIRCHILD_SYNCHRO": "An angle in degrees.",
        }.items()},
    "BCD_GROUPS": ("BCD groups", "digits from 1 to 9", "Appendix A",
        "The bits of each digit, most significant first."),
    "CONVERSION_DESCRIPTION": ("Conversion Description", _TEXT, "2.3.3 B.2 d", "May span lines."),
    "CORRELATION_COEFFICIENT": ("Conversion Accuracy", "a number or a table", "2.3.3 C",
        "A correlation coefficient; 1 is a perfect fit."),
    "INT_TABLE_LOW": ("Conversion Accuracy", "a number or a table", "2.3.3 C",
        "The first raw value of a row of the table."),
    "INT_TABLE_HIGH": ("high end of the raw range", _INTEGER, "2.3.3 C",
        "The last raw value of a row of the Conversion Accuracy."),
    "EU_ACCURACY": ("EU Accuracy", _REAL, "2.3.3 C, 2.3.4 B",
        "The error, plus or minus, over the range before it."),
    "UNITS": ("Units", _TEXT, "2.3.3 D", "The engineering unit."),
    "INTERPRETATION_TEXT": ("Interpretation text", _TEXT, "2.3.3 E",
        "What the engineering values in the range before it mean."),
    "RANGE_MINIMUM": ("Parameter Range", "two numbers", "2.3.4 A",
        "The lowest value in operation; for a record identifier, its code."),
    "RANGE_MAXIMUM": ("maximum of the Parameter Range", _REAL, "2.3.4 A",
        "The highest value in operation."),
    "ACCURACY_TYPE": ("Parameter Accuracy", "RMS or Percent", "2.3.4 B",
        "Whether the errors that follow are in engineering units or per cent."),
    "RANGE_START": ("Range Start", "[ or (", "3", "[ includes the value and ( leaves it out."),
    "REAL_RANGE_LOW": ("low Real Range Value", _BOUND, "3", "In engineering units."),
    "REAL_RANGE_HIGH": ("high Real Range Value", _BOUND, "3", "In engineering units."),
    "RANGE_END": ("Range End", "] or )", "3", "] includes the value and ) leaves it out."),
    "PARAMETER_RESOLUTION": ("Parameter Resolution", _TEXT, "2.3.4 C",
        "Up to three numbers: what one count is worth."),
    "TRANSPORT_DELAYS": ("Transport Delay", "milliseconds", "2.3.4 D",
        "From sampling to recording. It is reported, not subtracted."),
    "SENSOR_TYPE": ("Sensor Type", _TEXT, "2.3.5 A", "What measures the parameter."),
    "SIGNAL_TYPE": ("Signal Type", _TEXT, "2.3.5 B", "Analogue, digital or discrete, "
    "and its kind."),
    "SIGNAL_SOURCE": ("Signal Source", _TEXT, "2.3.5 C", "The system that the signal comes from."),
    "DITS_LABEL": ("DITS Label", "up to four octal digits and an o, as in 324o", "2.3.6 A",
        "The ARINC 429 label; 000o if unknown."),
    "DITS_LOW_BIT": ("DITS Bit Numbers", "two whole numbers", "2.3.6 B",
        "The lowest bit taken from the ARINC 429 word."),
    "DITS_HIGH_BIT": ("high DITS Bit Number", _INTEGER, "2.3.6 B",
        "The highest bit taken from the ARINC 429 word."),
    "DITS_CODING": ("DITS Coding", _TEXT, "2.3.6 C", "Binary, BCD or discrete."),
}.items()}
# fmt: on

PUNCTUATION = {
    "HEADER": "HEADER:",
    "RECORD": "RECORD:",
    "PARAMETER": "PARAMETER:",
    "_NONE": "NONE",
    "_OPEN": "the [ of a User-Definable Header Field",
    "_CLOSE": "the ] that ends a User-Definable Header Field",
    "_COMMA": "a comma",
    "_NL": "the end of the line",
}
