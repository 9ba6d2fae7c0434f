"""A small AGS layout with every kind of row."""

import io
import zipfile


def rows_of(text):
    return "".join(line.strip().replace(",", "\t") + "\r\n" for line in text.strip().split("\n"))


FRA = rows_of("""
    1|S,64,12,247,5B8,A47,DB8,1,64,12,12,0
    2|AIL,1,8,1,2,12,1,29
    2|AIL,2,8,1,2,11,9,26
    2|AIL,2,8,1,2,11,9,26
    2|N1,1,4,1,4,12,5,28
    2|N1,1,4,1,3,12,12,24
    2|CAUTION,1,1,1,5,1,1,15
    2|CAUTION,1,1,3,6,2,1,15
    2|VOR,1,1,1,7,12,9,27
    2|VOR,2,1,1,7,3,1,15
    2|GAPPED,1,4,1,8,4,4,14
    2|GAPPED,2,4,1,8,8,2,20
    2|CURVE,1,4,1,9,12,12,28
    2|STEPS,1,4,1,9,12,12,28
    2|SQUARE,1,4,1,9,12,12,28
    3|1,2,63,12,12
    4|TAIL,1,16,1,2,7,7,31
    4|TAIL,2,16,1,3,7,7,23
    4|WEIGHT,1,16,1,4,8,8,21
    4|WEIGHT,1,16,1,5,7,7,28
""")


def definition(name, kind, sign, msb, bits, offset="", computation="", low="", high="", form="5.0"):
    return (
        f"1|{name},About "
        f"{name},{kind},FCDC/310/01,//,0,{sign},{msb},{bits},2,N,{offset},{computation},,,{low},{high},DECIMAL,,,{form},deg"
    )


PAR = rows_of(f"""
    {definition("AIL", "BNR LINEAR (A*X)", 29, 28, 15, "", "Resol=.5", -25, 25)}
    {definition("N1", "BNR LINEAR (A*X)", 29, 28, 16, "", "Resol=1")}
    {definition("CAUTION", "DISCRETE", "", 15, 1)}
    6|0,DARK
    6|1,LIT
    {definition("VOR", "BCD", "", 29, 15, 100, form="6.2")}
    5|1,29,3
    5|2,26,4
    5|3,22,4
    5|4,15,1
    {definition("GAPPED", "PACKED BITS", "", 20, 10)}
    {definition("CURVE", "BNR DOTS", 0, 28, 13)}
    3|1,0,0
    3|2,400,10
    {definition("STEPS", "BNR SEGMENTS", 0, 28, 13)}
    2|1,0,1,0
    2|2,100,2,-100
    {definition("SQUARE", "BNR POLYNOMIAL", 0, 28, 13)}
    4|3,2
    4|1,0
    {definition("TAIL", "CHARACTER", "", 32, 16)}
    5|1,32,8
    5|2,24,8
    {definition("WEIGHT", "BNR LINEAR (A*X)", 0, 28, 15, "", "Resol=40")}
    {definition("MACH", "COMPUTED ON GROUND", "", 32, 32)}
""")


def archive(fra=FRA, par=PAR):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as file:
        file.writestr("a.fra", fra.encode("utf-16"))
        file.writestr("a.PAR", par.encode())
    return data.getvalue()
