"""A small PRM layout with every kind of record."""

STARTS = {
    "DAT1": [5, 8],
    "SUP1": [5, 8, 12, 17, 22, 25],
    "PA11": [5, 12, 19, 32],
    "PA12": [5, 7, 16, 25, 27],
    "PA17": [5],
    "PA21": [5, 9, 17, 20],
    "PA22": [5, 19],
    "PA41": [5, 8, 16, 24, 29, 33, 47, 61],
    "PA31": [5, 9, 16, 21, 26, 29, 35, 40, 45, 48],
    "PA62": [5, 11, 24, 30],
    "PA70": [5, 16],
}
STARTS["PA32"] = STARTS["PA31"]


def prm(text):
    """Lay fields, given with | between them, into their columns."""
    lines = []
    for row in text.strip().split("\n"):
        line, *fields = row.strip().split("|")
        for start, field in zip(STARTS.get(line, [5]), fields, strict=False):
            line = line.ljust(start) + field
        lines.append(line + "\n")
    return "".join(lines)


PRM = prm("""
    DAT1|00|64
    SUP1|01|016|1|0064|01|12
    PA11|1|1|TEMPERATURE_|Outside air
    PA12|0|DITS|BNR|N|°C
    PA17|TEMPERATURE_OUTSIDE
    PA21|002||03|01
    PA22|-8.0e+01|8.0e+01
    PA31|001|1|1,3|0002|09|12|2,4|0002|01|04
    PA32|001|1|1,3|0003|01|02
    PA41|01|-999999|999999|0001|001|0|2.5e-01
    PA11|2|2|SPOILER_LEFT|One
    PA12|0|ANALOG|BNR|Y|deg
    PA21|008||01|00
    PA31|001|1|ALL|0004|01|12
    PA31|001|1|ALL|0036|01|12
    PA41|01|0|2047|0001|002|1|2|3
    PA41|02|2048|4095|0000|001|9|9
    PA11|3|3|SPOILER_LEFT|Two
    PA12|0|DITS|DIS|N
    PA21|004||01|00
    PA31|001|1|ALL|0005|01|01
    PA62|00000|STOWED|00001|OUT
    PA11|4|4|CITY|Origin
    PA12|0|DITS|ISO|N
    PA21|001|77|02|00
    PA31|001|1|2|0006|01|07|2|0007|01|07
    PA70|01|003
    PA11|5|5|DAY|Of the month
    PA12|0|DITS|BCD|N
    PA21|001|24|01|00
    PA31|001|1|4|0008|01|06
""")
