"""What each observation is worth.

A weight is in bits: the binary logarithm of how much likelier the observation is between two
records of one person than between two people. They add up to the odds of sameness.

`scripts/fit_weights.py` rewrites those that it has a guess for. The rest are set by reasoning,
since the lists that it fits on have too few cases of them.
"""

# A record by itself has no list to learn from, so it starts at even odds.
LIKELY = 4.5  # 96%
POSSIBLE = -3  # 11%
MORE_THAN_A_NAMESAKE = -1  # below it, someone of the same name is listed as no more than that

# The same heading, if nobody else in the catalogue bears it.
LONG_NAME = 2.5  # 曾國藩
SHORT_NAME = 1.28  # 蘇軾
COMMON_NAME = 0.25  # 王偉
NO_NAME = -8  # 王氏, 張某, 李□
NAMESAKES = -0.93  # each time that its bearers double

# Added to that, when the name is not the same heading letter for letter.
FOLDED = -1  # 曾国藩; but 于 and 於 fold alike too
LOOSE = -2.5  # 肖乾 for 蕭乾
RELIGIOUS_TITLE = 0  # 定演 for 釋定演
SHORTENED = -1.21  # 成明 for 葉赫納喇成明
SAME_CLAN = 1.22  # 葉赫那拉成明 for 葉赫納喇成明, where the rarity is only that of 成明
AS_ALTERNATE = -2  # 魯迅 for 周樹人
AS_SURNAME_AND_ALTERNATE = -2.5  # 蘇子瞻
BY_CUSTOM = -2  # 曾文正公, 白香山
AS_TITLE = -6  # 太祖
EACH_THE_OTHERS_ALTERNATE = 6
OTHER_QUALIFIER = -6.18  # 李氏(王凝妻) and 李氏(趙明誠母), or 富察成明 and 瓜爾佳成明
KIN_IN_BRACKETS = -3  # 蘇軾(妻) is his wife, though 蘇過(子) may be the son himself

# In its place, when the names differ.
ROMANISED = -0.69  # Zeng Guofan
SHORT_ROMANISED = -2.64  # Su Shi, which far more names sound like
ALLUSION = -3  # 曾湘鄉, 杜工部
ENDING = -3.69  # 宗杲 for 大慧宗杲, but also 帖木兒 for 孛羅帖木兒
ONE_OFF_LONG = -6.5  # 曾國荃
ONE_OFF_SHORT = -11  # 王偉 has a thousand such neighbours
PLAUSIBLE_SLIP = 4  # added if the character sounds the same, or is lost
SURNAME_ONLY = -12
UNRELATED_NAMES = -16
NAMED_AS_RELATIVE = -8

# A shared alternate name is worth this, less the logarithm of its other bearers.
ALTERNATE = 15
STRANGERS_WITH_ALTERNATE = 4
STRANGERS_WITH_STOCK_ALTERNATE = 64  # 子文, 敬齋
FURTHER_ALTERNATE = 0.5  # the share that the second best counts for
FORENAME_AS_ALTERNATE = 5  # 字 and forename are one, so the heading has said most of it
ALTERNATE_FROM_FORENAME = 10  # a 字 plays on the forename, so those called 錦 are often 尚絅
HALF_LOST_ALTERNATE = 8.58  # 素□ and 素彬, unless what is left is a stock character
MISWRITTEN_ALTERNATE = 5.99  # 于麟 for 于鱗, where the headings are the same
SAME_LACUNA = 3  # □□ in both suggests one damaged source
SHARED_TITLE = 2  # 文忠 went to dozens, and brothers share a hall
DECISIVE = 8  # so much that a dynasty which differs is taken for a slip
OTHER_COURTESY_NAME = -6.6  # many had two, and sources give one

# Sources dispute a date by up to fifteen years: examination candidates took as many off their age.
SAME_BIRTH = 5
NEXT_BIRTH = 2.5
DISPUTED_BIRTH = 0.25
OTHER_BIRTH = -7.81  # up to forty years apart
SAME_DEATH = 5.8
NEXT_DEATH = 2.5
DISPUTED_DEATH = 0.25
MISCOPIED_DATE = -5.02  # at worst, where the other date is the same
SAME_DAY = 4
OTHER_LIFETIME = -14

SAME_DYNASTY = 0.75
NEXT_DYNASTY = -3
EITHER_DYNASTY = -1.03  # the same, where their dates are the better guide
DISTANT_DYNASTY = -5.23  # no more, since a dynasty is often the cataloger's guess
OUTSIDE_DYNASTY = -6.01  # the dates of one, and the dynasty of the other
YEARS_BETWEEN_NEIGHBOURS = 60

OTHER_GENDER = -10
BOTH_WOMEN = 1.8  # two men count for nothing, since nearly everyone recorded is a man

SAME_COUNTY = 3.1
SAME_SEAT = 2.48  # 儀真 and 儀徵; but also 吳縣 and 長洲, which shared a town
SAME_PREFECTURE = 2  # where one source gives no more
NEXT_COUNTY = 0.16
SAME_PROVINCE = 2
OTHER_COUNTY = -2.92
OTHER_PROVINCE = -5.66  # families moved, and registered away from home
SAME_BANNER = 3.29
BOTH_BANNERMEN = 0.25
OTHER_BANNER = -2.6  # a family could be raised to another
BANNER_AND_COUNTY = -2.9  # a garrison's town may stand for either

SAME_DEGREE = 6  # in the same year
OTHER_DEGREE_YEAR = -4

SAME_IDENTIFIER = 28
OTHER_IDENTIFIER = -10

# Among the rows of a list, and a row's candidates. See chances.py.
STANDING = 0.03  # for each point of it
SMALLER_CATALOGUE = 0.4  # each time that it halves
CLAIMED = -5  # another row is this person

# Not bits, but the share that counts of what a list shows each of these to be worth.
SILENCE = 0.73  # the record lacks what the row gives
FURTHER_SILENCE = 0.51
UNASKED = 0.76  # the record gives, or lacks, what the row does not give
FURTHER_UNASKED = 0.3
FILING = 1  # which of the dynasties that agree with the row's it is filed under
