"""Keyword options, as the dictionaries that the native module takes."""


def reasoning(
    rules: str, datatypes: str | None, graphs: str, inferred_graph: str | None, threads: int | None
) -> dict[str, object]:
    if not isinstance(rules, str) or not isinstance(datatypes, str | None):
        raise TypeError('`rules` and `datatypes` each take one string, such as "rdfs2,rdfs9"')
    return {
        "rules": rules,
        "datatypes": datatypes,
        "graphs": graphs,
        "inferred_graph": inferred_graph,
        "threads": threads,
    }


def selection(
    inferred_only: bool, skip_trivial: bool, skip_anonymous: bool, direct: bool = False
) -> dict[str, object]:
    return {
        "inferred_only": inferred_only,
        "skip_trivial": skip_trivial,
        "skip_anonymous": skip_anonymous,
        "direct": direct,
    }
