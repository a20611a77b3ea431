"""`tieline audit`, as text."""

from collections.abc import Iterator, Mapping
from typing import Any

from tieline.traced.explain import figures_of


def _flat(settings: Any) -> str:
    if isinstance(settings, dict):
        return (
            "{"
            + ", ".join(
                f"{key}: {_flat(value)}" for key, value in settings.items() if value not in (None, {}, [])
            )
            + "}"
        )
    return f"[{', '.join(map(_flat, settings))}]" if isinstance(settings, list) else str(settings)


def _origins(origins: Mapping[str, str]) -> str:
    return "; ".join(f"{what} is {origin}" for what, origin in origins.items())


def _branch(node: Mapping[str, Any], lead: str, indent: str, seen: set[str]) -> Iterator[str]:
    facts = [
        f"rule {node['rule']}" if "rule" in node else node["origin"],
        f"sha256 {(node['sha256'] or 'none')[:12]}",
    ]
    state = "" if node["state"] == "current" else f"  ** {node['state']} **"
    repeated = node.get("job") in seen
    yield f"{lead}{node['path']}  ({', '.join(filter(None, facts))}){state}{'  as above' if repeated else ''}"
    if "job" not in node or repeated:
        return
    seen.add(node["job"])
    if node["settings"]:
        yield f"{indent}{'│' if node['inputs'] else ' '}   {node['study_file']}: {_flat(node['settings'])}"
    for child in node["inputs"]:
        last = child is node["inputs"][-1]
        yield from _branch(
            child, indent + ("└── " if last else "├── "), indent + ("    " if last else "│   "), seen
        )


def tree_text(tree: Mapping[str, Any]) -> str:
    versions = ", ".join(
        f"{name} {version}" for name, version in {"Tieline": tree["tieline"], **tree["libraries"]}.items()
    )
    closing = [
        f"Origin: {_origins(tree['origins']) or 'no data'}.",
        f"Made with {versions}.",
        f"State: {tree['state']}.",
    ]
    return "\n".join([*_branch(tree, "", "", set()), "", *closing])


def number_text(number: Mapping[str, Any]) -> str:
    lines = [
        f"{number['column']} of {number['point']} in {number['path']}",
        f"Origin: {_origins(number['origins'])}.",
        f"State: {number['state']}.",
        "",
    ]
    for step in (step for step in number["steps"] if step["equation"]):
        gap = " " * len(step["name"])
        lines += [
            f"{step['name']} = {step['equation']}",
            f"{gap} = {step['with_values']}",
            f"{gap} = {figures_of(step['value'], read=False)} {step['unit']}".rstrip(),
        ]
        lines += [f"{gap}   {step['source']}"] if step["source"] else []
    lines += ["", "Readings and constants:"]
    for step in (step for step in number["steps"] if not step["equation"]):
        lines.append(
            f"{step['name']} = {figures_of(step['value'], read=True)} {step['unit']}".rstrip()
            + f"    {step['source']}"
        )
    return "\n".join(lines)
