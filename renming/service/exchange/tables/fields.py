"""What a column can hold, and the headers by which each field is known."""

from typing import NamedTuple

from renming.message import Message
from renming.service.records.credits import CREDITS_HEADER


class TableField(NamedTuple):
    label: Message
    headers: str  # `|` between them; script, case, spaces and punctuation do not count
    code: str = ""  # the name type, the relation or the identifier's scheme


NAME_TYPES = {
    "zi": TableField(Message("Courtesy name"), "字|表字|courtesy name|style name", "字"),
    "hao": TableField(Message("Art name"), "號|別號|自號|art name|sobriquet", "號"),
    "posthumous_name": TableField(Message("Posthumous name"), "諡|謚|諡號|謚號", "謚"),
    "original_name": TableField(
        Message("Original name"), "原名|舊名|本名|曾用名|former name", "原名"
    ),
    "early_name": TableField(Message("Early name"), "初名", "初名"),
    "alias": TableField(Message("Alias"), "別名|aliases|aka", "別名"),
    "appellation": TableField(Message("Appellation"), "別稱", "別稱"),
    "also_named": TableField(Message("Also named"), "又名|also known as", "又名"),
    "assumed_name": TableField(Message("Assumed name"), "化名", "化名"),
    "changed_name": TableField(Message("Changed name"), "改名", "改名"),
    "studio_name": TableField(Message("Studio name"), "室名|齋號", "室名"),
    "pen_name": TableField(Message("Pen name"), "筆名|pseudonym", "筆名"),
    "religious_name": TableField(Message("Religious name"), "法名|法號|dharma name", "法名"),
    "childhood_name": TableField(Message("Childhood name"), "小名|乳名", "小名"),
    "conferred_title": TableField(Message("Conferred title"), "封號", "封號"),
    "temple_name": TableField(Message("Temple name"), "廟號", "廟號"),
    "foreign_name": TableField(
        Message("Name in another language"),
        "外文名|英文名|英文姓名|拼音|english name|pinyin|pinyin name|romanized name|romanised name",
        "外文名",
    ),
    "alternate_names": TableField(
        Message("Other alternate names"),
        "異名|其他異名|alternate name|alternative name|alternative names|alt name|other names",
        "異名",
    ),
}
KIN = {
    "grandfather": TableField(Message("Grandfather"), "祖|祖父", "祖父"),
    "father": TableField(Message("Father"), "父|父親", "父"),
    "mother": TableField(Message("Mother"), "母|母親", "母"),
    "wife": TableField(Message("Wife"), "妻|繼妻|妻子", "妻"),
    "husband": TableField(Message("Husband"), "夫|丈夫", "夫"),
    "elder_brother": TableField(Message("Elder brother"), "兄", "兄"),
    "younger_brother": TableField(Message("Younger brother"), "弟", "弟"),
    "son": TableField(Message("Son"), "子|兒子|sons", "子"),
    "grandson": TableField(Message("Grandson"), "孫", "孫"),
    "teacher": TableField(Message("Teacher"), "師|老師", "師"),
}
SCHEMES = {
    "cbdb": TableField(Message("CBDB identifier"), "cbdb id|cbdb personid|c personid", "cbdb"),
    "dila": TableField(Message("DILA identifier"), "dila id|dila person id", "dila"),
    "wikidata": TableField(Message("Wikidata identifier"), "wikidata id|qid", "wikidata"),
    "viaf": TableField(Message("VIAF identifier"), "viaf id", "viaf"),
    "lccn": TableField(Message("LCCN"), "lccn id", "lccn"),
    "sinica": TableField(Message("Academia Sinica identifier"), "sinica id", "sinica"),
    "ctext": TableField(Message("Chinese Text Project identifier"), "ctext id", "ctext"),
}
# Each of these completes the entries of a column beside it.
PARTS = {
    "alternate_names.type": TableField(Message("Type of the alternate name"), ""),
    "education.period": TableField(Message("Period of the education"), "年號"),
    "education.remarks": TableField(Message("Remarks on the education"), "其他描述|學歷備註"),
    "positions.tenure": TableField(Message("Tenure of the position"), "任期"),
    "positions.start": TableField(Message("Start of the position"), ""),
    "positions.place": TableField(Message("Where the position was held"), "任職地|任官地"),
    "positions.end": TableField(Message("End of the position"), ""),
    "works.version": TableField(Message("Edition of the work"), "版本"),
    "media.name": TableField(Message("Collection of the media"), "檔名|electronic name"),
    "media.type": TableField(Message("Format of the media"), "副檔名"),
    "relations.relation": TableField(Message("Kind of relation"), "關係|隸屬關係"),
    "reference.title": TableField(Message("Title cited"), ""),
    "reference.number": TableField(Message("File number cited"), ""),
    "reference.volume": TableField(Message("Volume cited"), ""),
    "reference.pages": TableField(Message("Pages cited"), ""),
    "reference.url": TableField(Message("Web address cited"), ""),
}
NOTES = {
    "note": TableField(Message("Note, for staff only"), ""),
    "public_note": TableField(Message("Note, public"), ""),
}
KNOWN = {
    "name": TableField(
        Message("Name"),
        "姓名|人名|名字|人物|人物姓名|中文名|中文姓名|full name|chinese name|person name|name chn",
    ),
    "surname": TableField(Message("Surname"), "姓|姓氏|family name|last name"),
    "forename": TableField(Message("Forename"), "名|given name|first name"),
    "reading": TableField(Message("Corrected reading, in pinyin"), "校正讀音|corrected reading"),
    "name_type": TableField(
        Message("Type of the row's name"), "名稱類型|異名類型|異名類別|別名類型"
    ),
    "foreign_surname": TableField(Message("Surname in another language"), ""),
    "foreign_forename": TableField(Message("Forename in another language"), ""),
    "styles": TableField(Message("Courtesy and art names"), "字號"),
    **NAME_TYPES,
    "dynasty": TableField(Message("Dynasty"), "朝代|時代"),
    "country": TableField(Message("Country"), "國別|統治者國別|國家|國籍|nationality"),
    "gender": TableField(Message("Gender"), "性別|sex"),
    "female": TableField(Message("Is a woman, as 1 or 0"), ""),
    "male": TableField(Message("Is a man, as 1 or 0"), ""),
    "life_years": TableField(Message("Birth and death"), "生卒年|生卒|西曆|b&d|w calendar"),
    "life_chinese": TableField(
        Message("Birth and death, in the Chinese calendar"), "中曆|c calendar"
    ),
    "birth": TableField(
        Message("Birth"),
        "生年|出生|出生年|出生年份|出生日期|born|born year|birth year|birth date|year of birth"
        "|date of birth|yob|dob",
    ),
    "birth_era": TableField(Message("Reign era of the birth"), ""),
    "birth_month": TableField(Message("Month of birth"), ""),
    "birth_day": TableField(Message("Day of birth"), ""),
    "birth_chinese": TableField(Message("Birth, in the Chinese calendar"), "中曆生年|生年中曆"),
    "death": TableField(
        Message("Death"),
        "卒年|歿年|逝世|逝世年|逝世年份|逝世日期|died|died year|death year|death date"
        "|year of death|date of death|yod|dod",
    ),
    "death_era": TableField(Message("Reign era of the death"), ""),
    "death_month": TableField(Message("Month of death"), ""),
    "death_day": TableField(Message("Day of death"), ""),
    "death_chinese": TableField(Message("Death, in the Chinese calendar"), "中曆卒年|卒年中曆"),
    "native_place": TableField(
        Message("Native place"),
        "籍貫|籍貫原名|祖籍|祖籍地|原籍|本貫|里籍|鄉貫|jiguan|hometown|ancestral home"
        "|place of origin|指數地址|索引地址|index place",
    ),
    "place_type": TableField(Message("Whether the place is a native place"), ""),
    "province": TableField(Message("Native province"), ""),
    "prefecture": TableField(Message("Native prefecture"), ""),
    "county": TableField(Message("Native county"), ""),
    "banner": TableField(Message("Banner"), "旗籍"),
    "birthplace": TableField(
        Message("Place to use if no native place"), "出生地|出身地|place of birth|pob|pob label"
    ),
    "birthplace_province": TableField(Message("Province of that place"), ""),
    "modern_place": TableField(
        Message("Native place today"), "今名|籍貫今名|今地名|modern native place"
    ),
    "biographies": TableField(Message("Biography"), "傳略|傳記|生平|簡介|履歷|biography"),
    "education": TableField(Message("Education"), "學歷|功名|degree"),
    "jinshi_year": TableField(Message("Year of the jinshi degree"), "進士年份|進士年|登科年"),
    "jinshi_class": TableField(Message("Class of the jinshi degree"), "甲次|甲第"),
    "specialties": TableField(Message("Specialty"), "專長|specialty"),
    "positions": TableField(Message("Position"), "經歷|職銜|官職|授任官|position"),
    "works": TableField(Message("Works"), "作品|著述|著作|work"),
    "media": TableField(Message("Media"), "多媒體|影音資料館藏位置|multimedia"),
    **KIN,
    "relations": TableField(Message("Other relations"), "關係人|相關人物"),
    **PARTS,
    "sources": TableField(Message("Source"), "來源|資料來源|主要資料來源|source"),
    **SCHEMES,
    "identifiers": TableField(Message("Identifiers, as scheme:value"), "識別碼"),
    "own_id": TableField(
        Message("The file's own number for the person"),
        "person id|node id|人物編號|人物id",
    ),
    "number": TableField(Message("A number that may or may not be the person’s"), "id|pid|編號"),
    "kind": TableField(Message("What the row is: a person, a book, a place"), ""),
    **NOTES,
    "labelled_notes": TableField(Message("Notes, each as label: text"), "標題附註"),
    "uri": TableField(Message("URI"), "一致性資源識別號"),
}
# Columns that only an export has, or a file whose numbers are kept.
EXPORTED = {
    "serial": TableField(Message("Serial"), "renming id"),
    "record_number": TableField(Message("Record number"), "記錄號"),
    "created_by": TableField(Message("Created by"), ""),
    "created_at": TableField(Message("Created on"), ""),
    "updated_by": TableField(Message("Updated by"), ""),
    "updated_at": TableField(Message("Updated on"), ""),
    "credit": TableField(Message("Credit and terms"), CREDITS_HEADER),
    "copy": TableField(
        Message("Whole record"), "|".join(f"renming record {n}" for n in range(1, 5))
    ),
}

FIELDS = {key: field.label for key, field in KNOWN.items()}
LABELS = FIELDS | {key: field.label for key, field in EXPORTED.items()}

LIFE = ("birth", "death", "life_years")
ONE_A_PERSON = (*LIFE, "native_place", "gender")
# Rows with one id may give several of these last, but rows with only one name are then two people.
TELL_NAMESAKES_APART = (*ONE_A_PERSON, "birthplace", "dynasty", "zi")
HOMES = ("native_place", "birthplace")
UNITS = ("province", "prefecture", "county")
OTHER_NAMES = (*NAME_TYPES, "styles", "foreign_surname", "foreign_forename")
RELATIVES = (*KIN, "relations")
LISTED = ("positions", "works", "education", "specialties")  # whose cells may be lists
TERMS = ("positions.tenure", "positions.start", "positions.end")
PERIODS = (*TERMS, "education.period")
