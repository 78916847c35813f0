"""How are these two connected?"""

from flask import Blueprint, render_template, request

from renming.service.ties.paths import MOST_TIES_A_STEP
from renming.web.context import catalogue
from renming.web.pages.ties.choosing import PersonBox
from renming.web.turns import Chore, turn

blueprint = Blueprint("connection", __name__)


@blueprint.get("/connection")
def index() -> str:
    start, end = (PersonBox.sent(name, request.args).settled() for name in ("from", "to"))
    if not (start.person and end.person):
        return render_template("ties/connection.html", start=start, end=end)
    with turn(Chore.FOLLOWING_TIES):
        routes = catalogue.paths.between(start.person, end.person)
    ways = (each for route in routes.found for step in route.steps for each in step)
    imports = (id for way in ways for tie in way.ties for id in tie.imports)
    credits = catalogue.credits.recent().of_imports(imports)
    return render_template(
        "ties/connection.html",
        start=start,
        end=end,
        routes=routes,
        credits=credits,
        most=MOST_TIES_A_STEP,
    )
