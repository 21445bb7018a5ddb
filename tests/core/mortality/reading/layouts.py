"""Small invented files, one for each way that publishers lay a table out, with the risks at age 72 that each gives."""

import math

from tests.core.mortality.made_up import AGES, FIVES, band, ex, lines, lx, m, nm, nq, q
from tests.core.mortality.reading.helpers import FEMALE, decimal_comma

BOTH = {"both": q(72)}
PAIR = {"male": q(72), FEMALE: q(72, FEMALE)}
BANDED = {"male": 1 - math.exp(-nm(70)), FEMALE: 1 - math.exp(-nm(70, FEMALE))}
DATES = {1: "04-Jan", 5: "Sep-05", 10: "Oct-14"}


LAYOUTS = {
    "plain": (lines("age,qx", [f"{a},{q(a)}" for a in AGES]), BOTH),
    "no header": (lines([f"{a}\t{q(a)}" for a in AGES]), BOTH),
    "index column": (lines(",Age,q", [f"{a + 1},{a},{q(a)}" for a in AGES]), BOTH),
    "R's write.table": (lines('"age" "qx"', [f'"{a + 1}" {a} {q(a)}' for a in AGES]), BOTH),
    "ages sorted as text": (lines("age,qx", [f"{a},{q(a)}" for a in sorted(AGES, key=str)]), BOTH),
    "ages last": (lines("qx,age", [f"{q(a)},{a}" for a in AGES[::-1]]), BOTH),
    "side by side with own ages": (
        lines(
            "Life table 2020,,,,,,",
            "Males,,,,Females,,",
            "age,mx,qx,,age,mx,qx",
            [f"{a},{m(a)},{q(a)},,{a},{m(a, FEMALE)},{q(a, FEMALE)}" for a in AGES],
        ),
        PAIR,
    ),
    "sexes centred over their columns": (
        lines(
            ",,Males,,,Females,",
            "Age,qx,lx,ex,qx,lx,ex",
            [f"{a},{q(a)},{lx(a)},{ex(a)},{q(a, FEMALE)},{lx(a, FEMALE)},{ex(a, FEMALE)}" for a in AGES],
        ),
        PAIR,
    ),
    "aligned, with spaces in thousands": (
        lines(
            "                Men                   Women",
            "Age         lx        qx          lx        qx",
            [
                f"{a:3}    {lx(a):7,.0f}  {q(a):.6f}     {lx(a, FEMALE):7,.0f}  {q(a, FEMALE):.6f}".replace(",", " ")
                for a in AGES
            ],
        ),
        PAIR,
    ),
    "aligned rates, stacked years, symbol in the title": (
        lines(
            "Nowhere, Mx (period 5x1)\tLast modified: 1 May 2024",
            "",
            "  Year    Age     Female      Male",
            [
                f"  {y}  {band(a):>5}   {nm(a, FEMALE) * (2021 - y):.6f}  {nm(a) * (2021 - y):.6f}"
                for y in (2019, 2020)
                for a in FIVES
            ],
        ),
        BANDED,
    ),
    "projection past today": (
        lines(
            "Females",
            "Year,x,q(x),M(x),A(x)",
            [f"{y},{a},{q(a, FEMALE, y)},{900 - a},0.5" for y in (2019, 2020, 2090) for a in AGES],
        ),
        {FEMALE: q(72, FEMALE)},
    ),
    "years across": (
        lines("Age,2018,2020,2019", [f"{a},{q(a, year=2018)},{q(a)},{q(a, year=2019)}" for a in AGES]),
        BOTH,
    ),
    "ages across": (
        lines(
            "Death probabilities, males",
            "Year," + ",".join(map(str, AGES)),
            [f"{y}," + ",".join(str(q(a, year=y)) for a in AGES) for y in (2019, 2020)],
        ),
        {"male": q(72)},
    ),
    "stacked under headings": (
        lines(
            "A life table",
            "Men",
            "age,qx",
            [f"{a},{q(a)}" for a in AGES],
            "Source: invented",
            "",
            "Women",
            "age,qx",
            [f"{a},{q(a, FEMALE)}" for a in AGES],
        ),
        PAIR,
    ),
    "folded": (lines("Age,qx,Age,qx", [f"{a},{q(a)},{a + 50},{q(a + 50)}" for a in range(50)]), BOTH),
    "page break": (
        lines(
            "Men",
            "Age,qx",
            [f"{a},{q(a)}" for a in range(60)],
            "Page 2",
            "",
            "Age,qx",
            [f"{a},{q(a)}" for a in range(60, 101)],
        ),
        {"male": q(72)},
    ),
    "German, with flags and a spanning header": (
        lines(
            ";männlich;;;;weiblich;;;",
            ";Sterbewahrscheinlichkeit [q(x)];;Überlebende [l(x)];" * 2,
            "2022/24;;;;;;;;",
            [
                f"{a} Jahre;{decimal_comma(q(a))};e;{lx(a):.0f};e;{decimal_comma(q(a, FEMALE))};e;{lx(a, FEMALE):.0f};e"
                for a in AGES
            ],
        ).encode("cp1252"),
        PAIR,
    ),
    "sex written once": (
        lines(";;q(x)", [f"{s.title() if a == 0 else ''};{a} years;{q(a, s)}" for s in PAIR for a in AGES]),
        PAIR,
    ),
    "Spanish, long, per 1,000 unsaid": (
        lines(
            "Sexo;Edad;Funciones;Periodo;Total",
            [
                f"{name};{a} años;{what};2020;{decimal_comma(value)}"
                for name, s in (("Hombres", "male"), ("Mujeres", FEMALE))
                for a in AGES
                for what, value in (
                    ("Tasa de mortalidad", 1000 * m(a, s)),
                    ("Riesgo de muerte", 1000 * q(a, s)),
                    ("Esperanza de vida", ex(a, s)),
                )
            ],
        ),
        PAIR,
    ),
    "long, with codes": (
        lines(
            "REF_DATE,GEO,Age group,Sex,Element,UOM_ID,VECTOR,COORDINATE,VALUE,DECIMALS",
            [
                f"2020,Nowhere,{a} years,{s}s,{what},{n},v{a}{s}{n},1.{a}.{n},{value},5"
                for a in AGES
                for s in PAIR
                for n, (what, value) in enumerate(
                    (("Death probability (qx)", q(a, s)), ("Margin of error (m.e.(qx))", 0.001))
                )
            ],
        ),
        PAIR,
    ),
    "SDMX": (
        lines(
            "freq,indic_de,sex,age,geo\\TIME_PERIOD\t2019 \t2020 \t2021 ",
            [
                f"A,{what},{s[0].upper()},{f'Y{a}' if a else 'Y_LT1'},AT\t{f(a, s):.5f} \t{f(a, s):.6f} p\t: "
                for what, f in (("DEATHRATE", m), ("PROBDEATH", q))
                for s in PAIR
                for a in AGES
            ],
        ),
        PAIR,
    ),
    "Japanese, with weeks first": (
        lines(
            "簡易生命表（男）",
            "年齢,死亡率,生存数",
            "x,nqx,lx",
            "0 週,0.0006,100000",
            "1,0.0001,99940",
            "2 月,0.0001,99900",
            "3,0.0003,99890",
            [f"{a}{' 年' if a == 0 else ''},{q(a)},{lx(a)}" for a in AGES],
        ).encode("cp932"),
        {"male": q(72)},
    ),
    "Korean": (
        lines("연령별,사망확률(남자),사망확률(여자)", [f"{a}세,{q(a)},{q(a, FEMALE)}" for a in AGES]).encode("cp949"),
        PAIR,
    ),
    "UTF-16, per cent signs": (
        lines(
            "Âge\tHommes\tFemmes",
            [f"{a} ans\t{decimal_comma(100 * q(a))}%\t{decimal_comma(100 * q(a, FEMALE))}%" for a in AGES],
        ).encode("utf-16"),
        PAIR,
    ),
    "sexes as letters": (lines("age,qx_f,qx_m", [f"{a},{q(a, FEMALE)},{q(a)}" for a in AGES]), PAIR),
    "measures down the rows, in bands": (
        lines(
            "Indicator,Age Group,Male,Female",
            [
                f"{what},{band(a)} years,{f(a)},{f(a, FEMALE)}"
                for what, f in (("nMx - death rate", nm), ("nqx - probability of dying", nq), ("lx", lx))
                for a in FIVES
            ],
        ),
        BANDED,
    ),
    "abridged by first ages": (
        lines("Sex,AgeGrpStart,AgeGrpSpan,qx,lx", [f"{s},{a},5,{nq(a, s)},{lx(a, s)}" for s in PAIR for a in FIVES]),
        BANDED,
    ),
    "bands that Excel made dates": (
        lines("Age,Male mx,Female mx", [f"{DATES.get(a, band(a))},{nm(a)},{nm(a, FEMALE)}" for a in FIVES]),
        BANDED,
    ),
    "yearly probabilities in bands": (
        lines("Age,qx", [f"{band(a)},{1 - math.exp(-nm(a))}" for a in FIVES]),
        {"both": BANDED["male"]},
    ),
    "a rate that is q": (lines("Age,Mortality rate,Survivors", [f"{a},{q(a)},{lx(a)}" for a in AGES]), BOTH),
    "a rate that is m": (lines("Age,Mortality rate,Survivors", [f"{a},{m(a)},{lx(a)}" for a in AGES]), BOTH),
    "survivors, with footnotes": (
        lines(
            '"Sex","Both sexes"',
            '"Age group","Number of survivors (lx) 7"',
            [f'"{a} years","{lx(a):,.1f}"' for a in AGES],
            "",
            "Footnotes:",
            '1,"These figures are invented, every one of them."',
        ),
        BOTH,
    ),
    "counts": (
        lines(
            '"Notes"\t"Ages"\t"Ages Code"\tDeaths\tPopulation\tCrude Rate',
            [
                f'\t"{a} years"\t"{a}"\t{m(a) * 1e7:.0f}\t{"10000000" if a < 85 else "Not Applicable"}\tUnreliable'
                for a in AGES
            ],
            '"Total"\t\t\t9\t99\t1.5',
            '"---"',
            '"Sex: Male"',
        ),
        {"male": q(72)},
    ),
    "settings above a bare column": (
        lines(
            "Table Name:,Basic Table - Female",
            "MinScaleValue:,0",
            "",
            "Row\\Column,1",
            [f"{a},{q(a, FEMALE)}" for a in AGES],
        ),
        {FEMALE: q(72, FEMALE)},
    ),
}
