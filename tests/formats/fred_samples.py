"""FRED documents, built from their elements."""

NAMESPACE = "www.aviation-ia.com/aeec/SupportFiles/647a-1/"


def tag(name, *content):
    return f"<{name}>{''.join(map(str, content))}</{name}>\n"


def component(words, subframe_lists, *bit_ranges, more=""):
    return tag(
        "Component",
        tag("Word_Numbers", *(tag("Word_Num", word) for word in words)),
        *(
            tag("Subframe_Numbers", *(tag("Subframe_Num", n) for n in own))
            for own in subframe_lists
        ),
        *(
            tag("Bits", tag("OneBasedIntRange_Start", a), tag("OneBasedIntRange_End", b))
            for a, b in bit_ranges
        ),
        more,
    )


def parameter(name, *components, kind="Unsigned Binary", top=2**24, steps=()):
    raw = tag("Raw_Range", tag("IntRange_Start", 0), tag("IntRange_End", top))
    return tag(
        "Parameter717",
        tag("Name", name),
        *components,
        tag("Range", raw, tag("Data_Type", kind), *(tag("Conversion_Step", s) for s in steps)),
    )


def fred(*parameters, namespace=NAMESPACE):
    codes = (tag("Sync_Code", f"{code:012b}") for code in (0x247, 0x5B8, 0xA47, 0xDB8))
    frame = tag(
        "Subframe",
        tag("Bits_Per_Word", 12),
        tag("Words_Per_Subframe", 64),
        tag("Seconds_Per_Subframe", tag("Numerator", 1)),
        tag("Subframes_Per_Frame", 4),
        tag("Sync_Pattern", *codes),
    )
    header = tag("Header", tag("Aircraft_Make_and_Model", "Type"), tag("Aircraft_Serial_Number", 7))
    return f'<FREDFile xmlns="{namespace}">{tag("FRED717", header, frame, *parameters)}</FREDFile>'


def cycles(*numbers):
    return tag("Superframe_Parameter", "Counter") + tag(
        "Superframe_Cycles", *(tag("Cycle_Num", n) for n in numbers)
    )
