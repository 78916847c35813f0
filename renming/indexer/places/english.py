"""The English names of provinces, Japan's prefectures and the banners. Model-written."""

from renming.indexer.places.banners import EIGHT_BANNERS

_PROVINCES = {
    "北京": "Beijing", "天津": "Tianjin", "河北": "Hebei", "山西": "Shanxi",
    "內蒙古": "Inner Mongolia", "遼寧": "Liaoning", "吉林": "Jilin", "黑龍江": "Heilongjiang",
    "上海": "Shanghai", "江蘇": "Jiangsu", "浙江": "Zhejiang", "安徽": "Anhui", "福建": "Fujian",
    "江西": "Jiangxi", "山東": "Shandong", "河南": "Henan", "湖北": "Hubei", "湖南": "Hunan",
    "廣東": "Guangdong", "廣西": "Guangxi", "海南": "Hainan", "重慶": "Chongqing",
    "四川": "Sichuan", "貴州": "Guizhou", "雲南": "Yunnan", "西藏": "Tibet", "陝西": "Shaanxi",
    "甘肅": "Gansu", "青海": "Qinghai", "寧夏": "Ningxia", "新疆": "Xinjiang", "臺灣": "Taiwan",
    "香港": "Hong Kong", "澳門": "Macao",
    "直隸": "Zhili", "北直隸": "Northern Zhili", "南直隸": "Southern Zhili", "江南": "Jiangnan",
    "湖廣": "Huguang",
}  # fmt: skip
_JAPAN = {
    "北海道": "Hokkaido", "青森縣": "Aomori", "岩手縣": "Iwate", "宮城縣": "Miyagi",
    "秋田縣": "Akita", "山形縣": "Yamagata", "福島縣": "Fukushima", "茨城縣": "Ibaraki",
    "栃木縣": "Tochigi", "群馬縣": "Gunma", "埼玉縣": "Saitama", "千葉縣": "Chiba",
    "東京都": "Tokyo", "神奈川縣": "Kanagawa", "新潟縣": "Niigata", "富山縣": "Toyama",
    "石川縣": "Ishikawa", "福井縣": "Fukui", "山梨縣": "Yamanashi", "長野縣": "Nagano",
    "岐阜縣": "Gifu", "靜岡縣": "Shizuoka", "愛知縣": "Aichi", "三重縣": "Mie", "滋賀縣": "Shiga",
    "京都府": "Kyoto", "大阪府": "Osaka", "兵庫縣": "Hyogo", "奈良縣": "Nara",
    "和歌山縣": "Wakayama", "鳥取縣": "Tottori", "島根縣": "Shimane", "岡山縣": "Okayama",
    "廣島縣": "Hiroshima", "山口縣": "Yamaguchi", "德島縣": "Tokushima", "香川縣": "Kagawa",
    "愛媛縣": "Ehime", "高知縣": "Kochi", "福岡縣": "Fukuoka", "佐賀縣": "Saga",
    "長崎縣": "Nagasaki", "熊本縣": "Kumamoto", "大分縣": "Oita", "宮崎縣": "Miyazaki",
    "鹿兒島縣": "Kagoshima", "沖繩縣": "Okinawa",
}  # fmt: skip
_BANNERS = {
    f"{EIGHT_BANNERS}/{edge}{colour}旗": f"{edged} {coloured} Banner"
    for edge, edged in (("正", "Plain"), ("鑲", "Bordered"))
    for colour, coloured in (("黃", "Yellow"), ("白", "White"), ("紅", "Red"), ("藍", "Blue"))
}
_BY_KEY = _PROVINCES | _JAPAN | _BANNERS | {EIGHT_BANNERS: "Eight Banners"}


def in_english(key: str) -> str:
    """Sichuan for 四川, and for any county in it. Empty if the key is no place's.

    A county has no English of its own here, since many are not read as their characters usually
    are. 八旗/正黃旗 is Plain Yellow Banner.
    """
    return _BY_KEY.get(key) or _BY_KEY.get(key.partition("/")[0], "")
