"""Random literals in many spellings, near the edges of what typed columns hold, and beyond."""

from tests.values.notation import SAMPLES, WITHOUT_VALUE, term

ZONES = ["", "", "Z", "+00:00", "-00:00", "+05:30", "-14:00", "+14:01", "+01:60"]


def number(chance):
    size = chance.choice([3, 3, 30, 1000, 2**24 + 2, 2**53 + 2, 10**9, 10**17, 10**18, 10**19])
    whole = chance.choice([chance.randrange(size), size - chance.randrange(3)])
    sign = chance.choice(["", "", "-", "+", "0"])
    fraction = chance.choice(["5", "50", "25", "0", "001", "", "3333333", "0" * 15 + "1"])
    exponent = chance.choice([0, -2, 30, -44, 300])
    forms = [
        *[f"integer:{sign}{whole}", f"decimal:{sign}{whole}.{fraction}"] * 3,
        f"decimal:{sign}.{fraction}",
        f"{chance.choice(['int', 'byte', 'decimal', 'positiveInteger', 'long'])}:{sign}{whole}",
        f"double:{sign}{whole}.{fraction}",
        f"{chance.choice(['double', 'float'])}:{sign}{whole}E{exponent}",
        f"float:{sign}{whole}.{fraction}",
    ]
    return term(chance.choice(forms))


def moment(chance):
    year = chance.choice(["1999", "2000", "2000", "2000", "1969", "0000", "9999", "1900"])
    day = chance.choice(["01-01", "01-02", "01-31", "02-28", "02-29", "03-01", "12-31", "13-01"])
    clock = chance.choice(["00:00:00", "09:59:07", "14:00:00", "23:59:59", "24:00:00", "12:60:00"])
    clock += chance.choice(["", "", "", ".5", ".50", ".000001", ".0000001"])
    zone = chance.choice(ZONES)
    forms = [f"date:{year}-{day}{zone}", f"dt:{year}-{day}T{clock}{zone}"] * 4
    forms += [f"dateTimeStamp:{year}-{day}T{clock}{zone}", f"time:{clock}{zone}"]
    return term(chance.choice(forms))


def duration(chance):
    forms = "P1D PT23H P30D PT90M PT0S PT1.5S P1DT1S P999999D P1M P13M P1Y P0M P9000Y P1M1D P PT"
    kind = chance.choice(["dur", "dur", "ym", "duration", "duration"])
    return term(f"{kind}:{chance.choice(['', '', '-'])}{chance.choice(forms.split())}")


def anything(chance):
    other = chance.choice(SAMPLES + WITHOUT_VALUE)
    return chance.choice([number(chance), moment(chance), duration(chance), other])
