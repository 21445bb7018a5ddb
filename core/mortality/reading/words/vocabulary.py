"""The words that publishers use, in the major European and East Asian languages.

Patterns are matched against `fold`ed text, so they are written in lower case, and accents are optional.
"""

import re
import unicodedata
from functools import lru_cache

_EAST_ASIAN = re.compile("[\u2e80-\ud7ff]")
_LETTER = r"[^\W\d]"
_WORD_JOIN = re.compile(r"(?<=[a-z]{2})(?=[A-Z])|_")
_SPACE_IN_EAST_ASIAN = re.compile("(?<=[\u2e80-\u9fff]) (?=[\u2e80-\u9fff])")


def _without_accents(text: str) -> str:
    decomposed = unicodedata.normalize("NFKD", text)
    letters = [letter for letter in decomposed if not unicodedata.combining(letter)]
    return unicodedata.normalize("NFC", "".join(letters))


@lru_cache(maxsize=20_000)
def fold(text: str) -> str:
    """The text in lower case, without accents and with single spaces. AgeGroup and age_group become "age group"."""
    if not text.isascii():
        text = _without_accents(text)
    text = _WORD_JOIN.sub(" ", text).casefold()
    text = " ".join(text.split())
    if text.isascii():
        return text
    # East Asian headers are often spaced out for looks.
    return _SPACE_IN_EAST_ASIAN.sub("", text)


def words(listed: str) -> re.Pattern[str]:
    """A pattern for any of these comma-separated words. "*" stands for the rest of a word, or its start."""
    plain_words = [_without_accents(word.strip()) for word in listed.split(",")]
    spaced: list[str] = []
    unspaced: list[str] = []
    for word in sorted(plain_words, key=len, reverse=True):
        pattern = word.replace("*", rf"{_LETTER}*")
        # East Asian scripts put no spaces round a word.
        if _EAST_ASIAN.search(word):
            unspaced.append(pattern)
        else:
            spaced.append(pattern)
    whole_word = rf"(?<!{_LETTER})(?:{'|'.join(spaced)})(?!{_LETTER})"
    return re.compile("|".join([whole_word, *unspaced]))


AGE = words(
    "age, ages, aged, agegroup*, agegrp*, alter, alters*, lebensalter, edad, edades, età, idade, idades, leeftijd*, "
    "ålder*, alder*, ikä*, wiek*, věk*, életkor, kor, vârst*, yaş, возраст*, вік, ηλικ*, "
    "年齢, 年龄, 年齡, 연령, 나이, 각세"
)
YEARS_OLD = words(
    "year, years, yr, yrs, y, old, of, jahr, jahre, jahren, an, ans, año, años, anno, anni, anos, jaar, år, vuotta, "
    "v, lat, lata, rok, let, roky, év, éves, год, года, лет, ετών, 歳, 才, 周岁, 岁, 歲, 세, 年, de, da, von, from, van"
)
UP_TO = words("to, bis, à, a, al, tot, till, til, do, до, t")
UNDER = words(
    "under, less than, below, lt, unter, moins, menos, menor*, meno di, onder, jonger dan, до, 未満, 未满, 미만"
)
AND_OVER = words(
    "over, older, above, more, up, plus, ge, älter, mehr, más, mais, più, oltre, ouder, meer, äldre, eldre, derover, "
    "więcej, více, старше, более, 以上, 이상"
)
ONE = words("one, un, une, uno, um, ein, einem, een")
BIRTH = words("(at )?birth, newborns?, infants?")
AND = words("and, or, und, oder, u, et, ou, o, e, of, en, och, eller, og, i, и, 及")
UNDER_A_YEAR = words(
    "[0-9]+[dwm], day, days, week, weeks, month, months, neonatal, "
    "tag, tage, woche*, monat*, jour*, mois, 週, 月, 日, 개월"
)
NO_AGE = words(
    "total*, all, not stated, unknown, unk, ns, standardi*, insgesamt, gesamt, zusammen, ensemble, tous, todas, "
    "todos, totaal, sum, всего, 総数, 合计, 总计, 계"
)

SEX = words(
    "sex, sexe, sexo, sesso, gender, geschlecht, geslacht, kön, kjønn, køn, płeć, pohlaví, пол, 性别, 性別, 성별"
)
MALE = words(
    "male, males, men, (?<!of )man, boys, mle, mltper, männ*, mann, homme*, masculin*, hombre*, varon*, maschi*, "
    "uomini, homens, homem, menn, mænd, miehet, mężcz*, muži, férfi*, erkek, bărbați, мужчин*, мужск*, чолов*, "
    "άνδρες, άρρενες, 男性, 男子, 男, 남자, 남성"
)
FEMALE = words(
    "female, females, women, woman, girls, fmle, fltper, weibl*, frau*, femme*, féminin*, mujer*, femenin*, femmin*, "
    "donne, mulher*, vrouw*, kvinn*, kvinder, naiset, kobiet*, ženy, nők, kadın, femei, женщин*, женск*, жінк*, "
    "γυναίκες, θήλεις, 女性, 女子, 女, 여자, 여성"
)
BOTH_SEXES = words(
    "both sexes, both, hm, btsx, bltper, unisex, beide geschlechter, deux sexes, ambos*, båda könen, "
    "begge kjønn, оба пола, 男女, 남녀"
)
TOTAL = words(
    "total*, all, persons, people, insgesamt, zusammen, gesamt, ensemble, totaal, ogółem, celkem, yhteensä, всего, "
    "総数, 合計, 合计, 总计, 總計, 全體, 全体, 전체, 계"
)
SEX_LETTERS = [("m", "f"), ("m", "w"), ("h", "f"), ("m", "v"), ("m", "k"), ("h", "m")]
"""Pairs of letters for male and female. A letter means a sex only beside its partner: M is a woman in Spanish."""

PERIOD = words(
    "year, years, period*, time, date, jahr, année*, año, anno, ano, jaar, år, vuosi, rok, год, 年, 연도, 시점"
)
MEASURE = words("measure, indicator, variable, function, element, statistic, stat, quantity, metric, series")
PLACE = words(
    "countr*, location, place, region*, area, state, province, provincia, county, district, city, municipal*, "
    "territor*, nation, geo, geography, entity, iso, ^name$, land, bundesland, gebiet, kreis, pays, département, "
    "país, paese, comunidad*, kraj, województwo, län, kommun*, страна, регион, 地域, 都道府県, 地区, 국가, 지역"
)
LIFE_TABLE = words(
    "life.?tables?, *sterbetafel*, tables? de mortalité, tablas? de (mortalidad|vida), tavol[ae] di mortalità, "
    "tábuas? de (mortalidade|vida), *overlevingstafel*, sterftetafel*, 生命表, 생명표"
)
PROVISIONAL = words("provisional, preliminary, final, provisoire*, vorläufig*")
VALUE = words("value, val, values, wert, valeur, valor*, waarde, värde")
CODE = words("id, code, codes, flag*, decimals, coordinate, vector, sort*, index, status, note, notes")
BAND_WIDTH = words("n, span, width, interval, to, end, upper, abridged, abrégée*, abreviada*, abgekürzt*")
NUMBERING = words("table, tab, sheet, tabelle, tableau, tabla, tavola, tabel, feuil*, blatt, hoja, foglio, blad, page")
DESCRIPTION = re.compile(r"(table )?(name|title|description) ?:")
FOOTNOTE = words("source*, note, notes, quelle, fuente, fonte, bron, champ, continued")

# What a column holds, in the order of testing: "probability of surviving" must not pass as a probability of death.
MEASURES = {
    "unrelated": words(
        # A limit of an interval is followed by a statistical word or none, unlike Upper Austria and High income.
        "(lower|upper|low|high)(?! (?!bound|lim|conf|cred|uncert|est|val|end|rate|death|prob|mort|nqx|nmx)[a-z]{3}), "
        "error, se, sd, ci, confidence, variance, deviation, daly*, yll*, yld*, incidence, "
        "prevalence, improvement*, ratio, births, fertility, cumulative, adjusted, standardi*, "
        "% of total, percent of total, share"
    ),
    "expectancy": words(
        "life expectanc*, expectation*, expectancy, lifexp, life exp, years remaining, remaining years, "
        "*lebenserwartung, espérance, esperanza, speranza, esperança, expectativa, levensverwachting, "
        "*medellivslängd, levetid, middellevetid, trwani*, naděje, продолжительность, 余命, 寿命, 餘命, 여명, 수명"
    ),
    "surviving": words(
        "probability of surviv*, survival probabilit*, chance of surviv*, probsurv, überlebenswahr*, "
        "probabilité de survie, probabilidad de superviv*, di sopravvivenza, overlevingskans, "
        "生存率, 生存機率, 생존확률"
    ),
    "probability": words(
        "probabilit*, probabilidad*, prob, probdeath, risk of d*, death risk*, chance of d*, sterbewahr*, "
        "proportion.+dying, quociente*, "
        "quotient*, riesgo, sterftekans*, dödsrisk*, dødssannsyn*, dødshyppig*, kuolemanvaara, prawdopodob*, "
        "pravděpodobnost, valószín*, вероятность, 死亡概率, 死亡確率, 死亡機率, 사망확률"
    ),
    "person_years": words(
        "person.years lived, years lived, pyliv*, totpyliv*, durchleb*, stationary, estacionaria, vissuti, "
        "vividos, 定常, 정지인구"
    ),
    "rate": words(
        "deaths? rates?, deathrate, crude rate, central (mortality )?rates?, hazard*, force of mortality, "
        "sterberate*, sterbeziffer*, tasa*, tass[oi], taxa*, taux, коэффициент*"
    ),
    "vague": words("rate, rates, mortality, risk, mortalité, mortalidad*, sterblichkeit, 死亡率, 사망률"),
    "survivors": words(
        "surviv*, alive, living, number of lives, überlebende*, supervivientes, sopravviventi, sobreviventes, "
        "*levenden, kvarlevande, *levende, dożywając*, доживающих, 生存数, 生存數, 尚存, 생존자"
    ),
    "deaths": words(
        "deaths, death, dying, died, gestorbene, sterbefälle, décès, defunciones, muertes, decessi, óbitos, "
        "overledenen, döda, døde, zgon*, умерших, 死亡数, 死亡數, 死亡人数, 死亡人口, 사망자"
    ),
    "population": words(
        "population*, pop, exposure*, exposed, person.years, at risk, bevölkerung, población, popolazione, população, "
        "bevolking, *folkmängd, население, 人口, 인구"
    ),
}
RATE_WORDS = words("rate, rates, deaths, population, inhabitants, person.years, 死亡率, 사망률")
"""Words that show a vaguely named column to be a rate. A unit alone does not, since q is printed per 100,000 too."""
FRACTION = words("p, q, proportion, fraction")
FROM_BIRTH = re.compile(r"from birth|to (exact )?age(?! x ?\+)")
THOUSANDS = words("thousands, in thousand, 000s, '000, in 1.?000, tausend, milliers, miles, migliaia, 千人")
OTHER_SPAN = re.compile(r"\b(([2-9]|10|five|ten).year (risk|prob\w*)|monthly|per month)\b")
YEARLY = words("yearly, annual*, per year, one.year, jährlich*, annuel*, anual*")
PER = words("per, pour, par, por, je, pro, na, x, in, на, 対, 每, 당")

CAUSE = words("cause, causes, icd, ucd, mcd, *ursache*, causa, causas, *oorzaak, 死因")
ALL_CAUSES = words(
    "all.causes?, allcause*, any cause, toutes causes, todas las causas, tutte le cause, alle todesursachen, 全死因"
)
OTHER_CAUSES = words("other, others, non.?cardiovascular, non.?cvd, non.?cv, non.?ihd")
CARDIOVASCULAR = words(
    "cardiovasc*, cvd, cv, circulatory, circulatoire*, circulatori*, *kreislauf*, hart. en vaat*, 循環器, 心血管, 순환"
)
PART_OF_CARDIOVASCULAR = words("heart, ihd, chd, isch?a?emic, coronary, stroke, cerebrovasc*, myocardial")
ANOTHER_CAUSE = words(
    "cancer*, neoplasm*, malignant, tumou?r*, suicid*, self.harm, homicide*, injur*, accident*, overdose*, poisoning*, "
    "covid*, influenza, pneumonia, respiratory, diabetes, dementia, alzheimer*, hiv, tuberculosis, malaria, maternal, "
    "krebs*, neubildung*, 悪性新生物, 自殺"
)
