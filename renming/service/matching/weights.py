"""What each observation is worth.

A weight is in bits: the binary logarithm of how much likelier the observation is between two
records of one person than between two people. The weights add up to rough odds of sameness.
"""

LIKELY = 8  # more than a rare name and a dynasty, or a common name and a year
POSSIBLE = 0  # even odds

# A shared name gives odds of one to the number of strangers who bear it: those in the catalogue,
# plus these, who are expected from its shape alone. So a small catalogue is not fooled.
STRANGERS_WITH_LONG_NAME = 1 / 16  # 曾國藩
STRANGERS_WITH_SHORT_NAME = 1 / 2  # 蘇軾
STRANGERS_WITH_COMMON_NAME = 1  # 王偉
STRANGERS_WITH_NO_NAME = 256  # 王氏, 張某, 李□
PRIOR_SHAPE = 0.5  # the larger, the more namesakes it takes to overturn that expectation

# Added to that, when the name is not the same heading letter for letter.
FOLDED = -0.5  # 曾国藩; but 于 and 於 fold alike too
LOOSE = -2  # 肖乾 for 蕭乾
RELIGIOUS_TITLE = 0  # 定演 for 釋定演
SHORTENED = -1  # 成明 for 葉赫納喇成明
SAME_CLAN = 2  # 葉赫那拉成明 for 葉赫納喇成明, where the rarity is only that of 成明
AS_ALTERNATE = -1  # 魯迅 for 周樹人
AS_SURNAME_AND_ALTERNATE = -2  # 蘇子瞻
AS_TITLE = -6  # 太祖
EACH_THE_OTHERS_ALTERNATE = 6
OTHER_QUALIFIER = -6  # 李氏(王凝妻) and 李氏(趙明誠母), or 富察成明 and 瓜爾佳成明

# In its place, when the names differ.
ROMANISED = 0  # Zeng Guofan
ENDING = -3  # 宗杲 for 大慧宗杲, but also 帖木兒 for 孛羅帖木兒
ONE_OFF_LONG = -5.5  # 曾國荃
ONE_OFF_SHORT = -10  # 王偉 has a thousand such neighbours
PLAUSIBLE_SLIP = 5.5  # added if the character sounds the same, or is lost
UNCOMMON_SURNAME = 3  # added otherwise, if they share a surname that narrows the field
SURNAME_ONLY = -12
UNRELATED_NAMES = -16
NAMED_AS_RELATIVE = -8

# A shared alternate name is worth this, less the logarithm of its other bearers.
ALTERNATE = 16
STRANGERS_WITH_ALTERNATE = 4
STRANGERS_WITH_STOCK_ALTERNATE = 64  # 子文, 敬齋
FURTHER_ALTERNATE = 0.5  # the share that the second best counts for
FORENAME_AS_ALTERNATE = 5  # 字 and forename are one, so the heading has said most of it
ALTERNATE_FROM_FORENAME = 9  # a 字 plays on the forename, so those called 錦 are often 尚絅
HALF_LOST_ALTERNATE = 9  # 素□ and 素彬, unless what is left is a stock character
SAME_LACUNA = 3  # □□ in both suggests one damaged source
SHARED_TITLE = 2  # 文忠 went to dozens, and brothers share a hall
OTHER_COURTESY_NAME = -4  # many had two, and sources give one

# By the most years between the two dates. Examination candidates often took up to fifteen years
# off their age (官年), so sources differ more on a birth than on a death.
BIRTH_YEARS_APART = ((0, 7), (1, 3), (4, 0.5), (15, -0.5), (40, -8))
DEATH_YEARS_APART = ((0, 7), (1, 3), (4, -2), (15, -6))
SAME_DAY = 4
OTHER_LIFETIME = -14

SAME_DYNASTY = 1.5
NEXT_DYNASTY = -1
DISTANT_DYNASTY = -5  # no more, since a dynasty is often the cataloger's guess
YEARS_BETWEEN_NEIGHBOURS = 60

OTHER_GENDER = -10  # agreement counts for nothing, since nearly everyone recorded is a man

SAME_COUNTY = 6
SAME_PROVINCE = 1.5
OTHER_COUNTY = -1  # one source gives the prefecture, another the county
OTHER_PROVINCE = -3  # families moved, and registered away from home

SAME_DEGREE = 6  # in the same year
OTHER_DEGREE_YEAR = -4

SAME_IDENTIFIER = 28
OTHER_IDENTIFIER = -10
