"""What the name of a column or an attribute says about its meaning."""

import re
from collections.abc import Iterable

WEIGHT_NAMES = ("weight", "weights", "edgeweight", "value", "strength", "similarity", "w")
# An edge's weight goes by these names as often as a trial's outcome does.
EITHER_NAMES = (*WEIGHT_NAMES, "score", "combinedscore", "count")
ID_NAMES = ("id", "nodeid", "node", "vertex", "key", "name", "label")
LONGITUDES, LATITUDES = ("longitude", "lon", "lng", "long"), ("latitude", "lat")


def word_set(words: str) -> frozenset[str]:
    return frozenset(words.split())


_ID_WORDS = word_set(
    "id ids idx index key uid uuid suid fid oid gid objectid geoid polyid nodeid rowid fips zip zipcode "
    "postcode code no nr serial unnamed"
)
_COUNTERS = re.compile(
    r"(entry|run|trial|exp|expt|experiment|sample|obs|observation|case|record|node|vertex|rownames?|"
    r"(std|run)order)(num|number)?|number|rownum(ber)?|level0|unnamed\d*|"
)
_CLASS_WORDS = word_set("label labels class group cluster community category type partition block module")
_DISTANCE_WORDS = word_set(
    "dist dists distance distances dissimilarity dissimilarities length len km kilometres kilometers mi "
    "miles metres meters cost costs"
)
_BOOKKEEPING = word_set(
    "rep replicate replication repeat repetition seed date timestamp notes note comment comments remarks"
)
_OUTCOME_WORDS = word_set(
    "yield outcome result response reward score objective measured measurement output accuracy loss error "
    "fitness efficiency conversion selectivity purity activity performance profit revenue sales "
    "conductivity toughness hardness strength rmse auc"
)


def plain_name(name: str) -> str:
    """
    >>> plain_name(" Source_ID ")
    'sourceid'
    """
    return re.sub(r"[\W_]+", "", name[:300].casefold())


def words_of(name: str) -> list[str]:
    """
    >>> words_of("sampleID"), words_of("Yield_2 (%)")
    (['sample', 'id'], ['yield'])
    """
    return re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:200]).casefold())


def weight_name(names: Iterable[str]) -> str | None:
    """The name most likely to mean an edge's weight, in any case."""
    plain = {plain_name(name): name for name in sorted(names, key=lambda name: name.islower())}
    return next((plain[name] for name in WEIGHT_NAMES if name in plain), None)


def names_an_id(name: str) -> bool:
    """
    >>> [names_an_id(name) for name in ("Unnamed: 0", "plot_id", "Run #", "humid", "heat index", "NO2")]
    [True, True, True, False, False, False]
    """
    words = words_of(name)
    if _COUNTERS.fullmatch(plain_name(name)):
        return True
    # A heat index is a measurement, and NO₂ a gas.
    if not words or (words[-1] == "index" and len(words) > 1) or re.search(r"NO|[Nn]o\d", name):
        return False
    return words[-1] in _ID_WORDS or words[0] in ("id", "fips")


def names_a_class(name: str) -> bool:
    return bool(_CLASS_WORDS.intersection(words_of(name)[-1:]))


def names_a_place(name: str) -> bool:
    return plain_name(name) in ("x", "y", *LONGITUDES, *LATITUDES)


def names_an_outcome(name: str) -> bool:
    return not _OUTCOME_WORDS.isdisjoint(words_of(name))


def names_a_result(name: str) -> bool:
    """In a table of trials, where y is no place and a target no end of an edge."""
    return names_an_outcome(name) or plain_name(name) in ("y", "target")


def names_bookkeeping(name: str) -> bool:
    words = words_of(name)
    return bool(words) and set(words) - {"id", "no", "number", "random"} <= _BOOKKEEPING


def names_a_distance(name: str) -> bool:
    """
    >>> [names_a_distance(name) for name in ("road_distances.csv", "length (km)", "district", "weight")]
    [True, True, False, False]
    """
    return not _DISTANCE_WORDS.isdisjoint(words_of(name))
