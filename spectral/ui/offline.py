"""The race as one HTML file that plays with no server."""

import base64
import html
import json
import math
import re
from dataclasses import replace

from spectral.scenario.problem import Problem
from spectral.scenario.settings import Settings
from spectral.ui.component import FRONTEND
from spectral.ui.payload import pack
from spectral.ui.race_feed import RaceFeed, race_settings, view_message
from spectral.ui.scene import scene_of

MOST_BYTES = 40_000_000
_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Spectral bandits</title>
<style>
:root {{ --st-text-color: #31333f; --st-background-color: #fff; --above: 58px; }}
@media (prefers-color-scheme: dark) {{
  :root {{ --st-text-color: #fafafa; --st-background-color: #0e1117; }}
}}
body {{ margin: 10px 20px; color: var(--st-text-color); background: var(--st-background-color); }}
h1 {{ margin: 0 0 10px; font: 600 17px sans-serif; }}
{style}
</style>
<main><h1>{heading}</h1><div class="sb"></div></main>
<script type="application/octet-stream" id="race">{race}</script>
<script type="importmap">{modules}</script>
<script type="module">import "offline.js";</script>
</html>
"""


def race_page(problem: Problem, settings: Settings) -> str:
    """A race too large for MOST_BYTES ends early, and says so."""
    feed, scene = RaceFeed(problem, race_settings(settings)), scene_of(problem.graph, {})
    piece = feed.piece(scene, 0, feed.frames_in(MOST_BYTES, scene), seconds=math.inf)
    last = piece["count"] - 1
    message = {
        "piece": piece,
        "scene": feed.scene_message(scene),
        "race": feed.description(scene, with_bounds=True) | {"last": last},
        "histories": feed.histories(scene),
        "view": view_message(problem, replace(settings, round=0)),
        "notice": "",
    }
    sliders = ", ".join(f"{one['symbol']} = {one['value']:g}" for one in message["race"]["parameters"])  # type: ignore[index]
    heading = f"{problem.title}, {problem.reward_name}: {sliders}, seed {settings.seed}"
    heading += f". This file holds the first {last:,} rounds." if last < feed.last else ""
    return _PAGE.format(
        style=(FRONTEND / "components.css").read_text("utf-8"),
        heading=html.escape(heading),
        race=base64.b64encode(pack(message)).decode(),
        modules=json.dumps({"imports": _modules()}),
    )


def _modules() -> dict[str, str]:
    """Each module as a data address. Those have no folder, so imports go by bare names."""
    modules = {}
    for path in FRONTEND.glob("*.js"):
        source = re.sub(r'from "\./', 'from "', path.read_text("utf-8"))
        modules[path.name] = (
            f"data:text/javascript;charset=utf-8;base64,{base64.b64encode(source.encode()).decode()}"
        )
    return modules
