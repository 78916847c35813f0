"""The person page."""

from flask import Blueprint, render_template

from renming.web.context import catalogue
from renming.web.pages.notes import Notes

blueprint = Blueprint("person", __name__, url_prefix="/persons")


@blueprint.get("/<serial:id>")
def show(id: int) -> str:
    person = catalogue.records.get(id).public_view()
    return render_template("person/index.html", person=person, notes=Notes())
