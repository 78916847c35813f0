"""Reads the province from a native place."""

from collections.abc import Mapping

from renming.indexer.characters import fold

_MODERN = (
    "北京 天津 河北 山西 內蒙古 遼寧 吉林 黑龍江 上海 江蘇 浙江 安徽 福建 江西 山東 河南 湖北 湖南 "
    "廣東 廣西 海南 重慶 四川 貴州 雲南 西藏 陝西 甘肅 青海 寧夏 新疆 臺灣 香港 澳門"
)
# These span several modern provinces, so they stand as they are.
_FORMER = "直隸 南直隸 北直隸 湖廣 江南"
_RENAMED = {"奉天": "遼寧", "盛京": "遼寧", "北平": "北京"}
_BY_FOLDED = {fold(name): name for name in f"{_MODERN} {_FORMER}".split()} | {
    fold(old): new for old, new in _RENAMED.items()
}


def province_of(native_place: Mapping[str, str]) -> str | None:
    """From the modern name, else from the original."""
    for name in (native_place.get("modern", ""), native_place.get("original", "")):
        folded = fold(name).removeprefix("今").removeprefix(fold("中國"))
        if province := _BY_FOLDED.get(folded[:3]) or _BY_FOLDED.get(folded[:2]):
            return province
    return None
