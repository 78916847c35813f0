"""English for the states that an import may add to a code table without any. Model-written."""

ENGLISH = {
    "朝鮮": "Chosŏn", "高麗": "Koryŏ", "新羅": "Silla", "百濟": "Paekche", "高句麗": "Koguryŏ",
    "韓國": "Korea", "越南": "Vietnam", "安南": "Annam", "琉球": "Ryukyu", "蒙古": "Mongolia",
    "渤海": "Bohai", "南詔": "Nanzhao", "大理": "Dali", "吐蕃": "Tibet", "印度": "India",
    "暹羅": "Siam", "泰國": "Thailand", "緬甸": "Burma", "新加坡": "Singapore",
    "美國": "United States", "英國": "United Kingdom", "法國": "France", "德國": "Germany",
    "俄國": "Russia", "蘇聯": "Soviet Union", "義大利": "Italy", "荷蘭": "Netherlands",
    "葡萄牙": "Portugal", "西班牙": "Spain", "比利時": "Belgium", "加拿大": "Canada",
    "贏秦": "Qin", "秦漢": "Qin and Han", "前趙": "Former Zhao", "後趙": "Later Zhao",
    "前燕": "Former Yan", "後燕": "Later Yan", "西燕": "Western Yan", "南燕": "Southern Yan",
    "北燕": "Northern Yan", "前秦": "Former Qin", "後秦": "Later Qin", "西秦": "Western Qin",
    "前涼": "Former Liang", "後涼": "Later Liang", "西涼": "Western Liang",
    "南涼": "Southern Liang", "北涼": "Northern Liang", "成漢": "Cheng Han",
    "東梁": "Eastern Liang", "西梁": "Western Liang", "鄭（王世充）": "Zheng", "吳": "Wu",
    "吳(楊)": "Yang Wu", "楚(馬)": "Ma Chu", "南平": "Nanping", "偽齊": "Liu Yu's Qi",
    "西遼": "Western Liao", "漢前": "Pre-Han",
}  # fmt: skip
